"""Choosing for the bench: parts by their real impedance, and lengths that can be cut."""
