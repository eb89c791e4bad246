"""Finds what differs between two versions of a site."""
