"""One module for each section of a population's report. See `report.page.Section`."""
