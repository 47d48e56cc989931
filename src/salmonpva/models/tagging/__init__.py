"""Abundance and survival from tagged fish."""
