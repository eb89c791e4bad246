"""Reads, imports and uploads terminal databases."""
