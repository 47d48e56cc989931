"""From counts, ages and harvest to runs and broods."""
