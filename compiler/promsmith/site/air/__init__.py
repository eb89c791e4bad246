"""The air model: it sends every call of the decoded devices, and finds who is reached."""
