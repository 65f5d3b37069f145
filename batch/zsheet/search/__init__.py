"""The one search for parts. It takes slots, offers and an objective, and knows no sheet.

`propose.py` is the way in.
"""
