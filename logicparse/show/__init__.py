"""Results as text, SVG, DOT and HTML."""
