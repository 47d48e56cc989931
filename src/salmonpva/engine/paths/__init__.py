"""Projection, in blocks of paths that are reduced to integer counts at once."""
