"""The bench: PROM programmers and serial links."""
