"""Typed text to numbers in their base units. It knows nothing of tables or files."""
