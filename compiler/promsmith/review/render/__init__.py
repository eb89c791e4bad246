"""Writes a diff or an overview for people to read."""
