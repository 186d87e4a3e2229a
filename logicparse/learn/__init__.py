"""Treebanks, and estimating and scoring grammars with them."""
