"""Encoders and tone plans. They describe a call's tones and bits, and produce no sound."""
