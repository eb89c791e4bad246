"""Site files as located text, and the types that give each field its meaning."""
