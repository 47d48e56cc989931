"""One module for each section under the index's table.

`pick` takes the little that it needs from one population's page, which is then let go. `build`
makes the section from all that was picked, and from the rows that belong to no population.
"""
