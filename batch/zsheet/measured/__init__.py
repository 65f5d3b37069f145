"""Read a measured load from a Touchstone file or an analyser's table."""
