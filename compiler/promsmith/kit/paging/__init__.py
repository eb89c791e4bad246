"""The parts for a family that sends pages."""
