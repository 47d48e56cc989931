"""The sections on a population's record."""
