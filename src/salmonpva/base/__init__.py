"""Plumbing that knows nothing about salmon."""
