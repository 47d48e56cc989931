"""The `salmonpva` command."""
