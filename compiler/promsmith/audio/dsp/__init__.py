"""Signal processing that the decoders share."""
