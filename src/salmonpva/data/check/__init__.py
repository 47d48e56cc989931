"""From rows of tables to populations. Nothing downstream checks the data again."""
