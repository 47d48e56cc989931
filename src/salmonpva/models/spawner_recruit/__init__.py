"""Viability analysis with spawner-recruit models."""
