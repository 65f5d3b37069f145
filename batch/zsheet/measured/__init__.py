"""Read measured files: loads and parts in Touchstone, and antenna analysers' tables."""
