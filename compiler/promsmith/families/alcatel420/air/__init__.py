"""What an Alcatel 420 sends and hears, and what would settle a doubt about that."""
