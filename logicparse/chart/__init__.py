"""The controller, and the ways in which it is led over an input."""
