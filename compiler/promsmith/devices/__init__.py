"""One protocol (`family.py`), what the families share, and one folder for each family."""
