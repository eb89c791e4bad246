"""What a reviewer reads: diffs, explanations, the overview, schemas and the reference."""
