"""The catalogue of all that zsheet says, in English and Spanish. `message.py` gives its form."""
