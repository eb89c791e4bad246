"""Plays calls as audio, and reports the calls in a recording."""
