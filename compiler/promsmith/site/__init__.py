"""The pipeline from a site to its files, and the checks across devices."""
