"""Hindcasts: forecasts of years that were withheld from the fit, and their scores."""
