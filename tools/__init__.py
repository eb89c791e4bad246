"""For those who work on promsmith. Nothing here is installed."""
