"""The spawner-recruit sections of a report."""
