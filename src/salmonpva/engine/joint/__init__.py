"""Joint projections of a group's populations, with correlated process error."""
