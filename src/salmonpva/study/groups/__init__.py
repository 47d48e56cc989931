"""A group of populations as a whole: who is in it, how it stands, and whether it has recovered."""
