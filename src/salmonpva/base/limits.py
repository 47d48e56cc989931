"""Sizes far above real use, refused before they can exhaust a machine."""

FILE_BYTES = 200_000_000
UNPACKED_WORKBOOK_BYTES = 1_000_000_000
CONFIG_BYTES = 1_000_000
CONFIG_VALUES, CONFIG_CHARACTERS = 200_000, 20_000_000  # after YAML aliases are expanded
ROWS = 1_000_000
COLUMNS = 1_000
FIRST_YEAR, LAST_YEAR = 1000, 3000
YEAR_SPAN = 500
OLDEST_AGE = 20
FISH = 1e12
PROJECTED_YEARS = 1_000
DRAWS = 100_000
PATHS = 100_000_000  # draws × replicates, for one curve
SCENARIOS = 200
MEMORY_BYTES = 4_000_000_000  # as estimated, for any one job
USUAL_STEPS = 10**11  # paths × years in one analysis, about an hour's work; `check` warns of more
CHUNKS = 1_000  # simulation jobs for one population
