"""Makes a build's files, and writes them safely."""
