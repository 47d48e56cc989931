# Takes an analysis that belongs to no population. Makes its report.
