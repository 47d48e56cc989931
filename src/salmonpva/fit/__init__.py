"""Estimation. Every fit ends in runs that can be projected."""
