"""Each population's report and their index, made from the tables alone."""
