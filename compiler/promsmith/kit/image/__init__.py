"""The parts for a family whose devices hold an image of bytes."""
