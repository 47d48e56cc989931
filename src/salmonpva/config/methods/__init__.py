"""The settings of each method. Every module here is found and offered to users."""
