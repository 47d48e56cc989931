"""What the counts say by themselves: trend, smoother and agencies' metrics."""
