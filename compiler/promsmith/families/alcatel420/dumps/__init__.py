"""Reads and imports PROM dumps."""
