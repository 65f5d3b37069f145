"""The parts that a user has: stock lists and kits, read into catalogues."""
