"""One module for each `family` of methods, with a function `planner`."""
