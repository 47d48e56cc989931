"""The config of spawner-recruit analyses."""
