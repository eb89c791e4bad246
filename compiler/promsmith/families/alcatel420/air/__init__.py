"""What an Alcatel 420 sends and receives, and advice for calls that are not verified."""
