"""From the user's files to populations, and their runs."""
