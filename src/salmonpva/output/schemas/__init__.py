"""Each module's `TABLES` are written by every run, if only as a header."""
