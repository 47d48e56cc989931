"""Pages, figures and sentences, made from the tables alone."""
