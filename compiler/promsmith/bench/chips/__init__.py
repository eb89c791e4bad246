"""Burns and verifies memory chips through minipro."""
