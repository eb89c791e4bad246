"""Looks up pagers, groups and radios in a compiled site."""
