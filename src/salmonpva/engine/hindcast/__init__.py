"""Forecasts of a population's own past, and their scores."""
