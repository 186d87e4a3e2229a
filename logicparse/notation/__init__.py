"""Readers and writers, a file a notation: text to facts and back."""
