"""One module for each `Analysis.model`, with a function `project`."""
