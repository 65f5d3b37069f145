"""Read a stock list."""
