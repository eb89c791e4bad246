"""The steps of `import`, which `site/importer.py` runs."""
