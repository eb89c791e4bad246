"""Encodes settings into DB1 records, and decodes them."""
