"""The sample rates of a recording. They have their own module so that `--help` needs no numpy."""

RECORDING_RATES = range(6_000, 384_001)
