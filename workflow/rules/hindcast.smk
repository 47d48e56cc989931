# Takes a population's history. Makes forecasts of its own past, and scores them.
