"""The result tables as CSV files."""
