"""From simulated counts to the risk tables."""
