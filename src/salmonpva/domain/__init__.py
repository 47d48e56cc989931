"""What the stages pass to one another: populations, curves, rules and settings."""
