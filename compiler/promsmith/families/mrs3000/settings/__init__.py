"""The settings that a site can give, and where each one is stored."""
