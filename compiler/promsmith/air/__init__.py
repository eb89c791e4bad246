"""The air model: calls, receivers and verdicts. It depends on no family and reads no file."""
