"""What Snakemake's rules need: the tasks, their batches, and when they are stale."""
