"""One module for each `Analysis.estimator`, with a function `fit`."""
