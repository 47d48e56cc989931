"""Simulate trajectories ("paths") in blocks, and reduce each block to integer counts."""
