"""Renders transmissions as sound, reads recordings, and finds the calls in them."""
