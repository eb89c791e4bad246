"""The settings that a site may give, and where each one is stored."""
