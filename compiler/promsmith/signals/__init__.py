"""What goes on the air: pure encoders, tone plans, and audio."""
