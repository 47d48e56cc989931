"""The study's config file, as typed models."""
