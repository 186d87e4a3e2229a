"""Anything to be parsed, as positions and the steps between them."""
