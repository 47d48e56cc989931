"""Status from the counts alone: trends, smoothed series and agencies' metrics."""
