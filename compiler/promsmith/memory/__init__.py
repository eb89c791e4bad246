"""Sparse images, the codecs between values and bytes, and hex files."""
