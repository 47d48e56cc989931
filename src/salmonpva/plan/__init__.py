"""What each population will get: the config, resolved against the data."""
