"""Viability from counts alone."""
