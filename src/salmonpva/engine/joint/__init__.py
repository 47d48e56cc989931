"""The futures of a group's populations, which share their good and bad years."""
