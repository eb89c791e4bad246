"""The checks that need the whole site: calls, expectations and `allow`."""
