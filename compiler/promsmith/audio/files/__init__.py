"""Reads recordings and writes WAV files."""
