"""The sections that every model shares."""
