"""Viability from a model of every stage of life."""
