"""Read the user's own inductors and capacitors from a folder of Touchstone files."""
