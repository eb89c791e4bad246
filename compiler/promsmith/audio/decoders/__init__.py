"""One decoder for each kind of call."""
