"""The record of what is in service, and its comparison with the site."""
