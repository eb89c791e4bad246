"""Reads site files as text with locations, and declares the types of their settings."""
