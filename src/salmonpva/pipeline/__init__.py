"""What the workflow's rules need: where files go, when they are stale, what each job does."""
