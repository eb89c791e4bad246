"""Encodes settings into the PROM, and decodes them."""
