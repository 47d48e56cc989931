"""The report of a group of populations."""
