"""The record of what is in service, and what follows from comparing it with the site."""
