"""The least that a family can be: the last count falls by a fixed share a year."""
