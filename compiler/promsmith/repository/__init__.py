"""The files that a repository of sites starts with: the starter files and the schemas."""
