"""Schematics and charts, as SVG."""
