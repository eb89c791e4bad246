"""Reads and imports dumps and `.rows` files."""
