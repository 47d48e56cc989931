"""Fits made once for several populations. Each module has a function `fit`."""
