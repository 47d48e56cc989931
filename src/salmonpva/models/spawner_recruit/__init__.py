"""Viability from curves of recruits on spawners."""
