"""Groups of populations: their members, their joint risks and their recovery status."""
