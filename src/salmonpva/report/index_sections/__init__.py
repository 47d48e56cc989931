"""One module for each section under the index's table, with a function `build`."""
