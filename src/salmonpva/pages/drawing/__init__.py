"""Figures, written straight to SVG. Through Matplotlib they took a quarter of a whole run."""
