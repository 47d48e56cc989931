"""The one reader that every table passes through."""
