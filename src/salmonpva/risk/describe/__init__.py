"""One module for each `Analysis.model`, which puts its settings into words."""
