# The Ricker projection in R, vectorised over paths. Prints its seconds and the risk.
# Usage: Rscript projection.R FOLDER REPLICATES, where FOLDER holds the tables read below.
arguments <- commandArgs(trailingOnly = TRUE)
table <- function(name) read.csv(file.path(arguments[1], paste0(name, ".csv")))
draws <- table("draws")
ages <- table("ages")
harvest <- table("harvest")$rate
start <- table("start")$spawners
replicates <- as.integer(arguments[2])
age_of <- as.integer(sub("age_", "", names(ages)))
years <- 100
threshold <- 100

project <- function(draw) {
  paths <- length(draw)
  a <- draws$a[draw]
  b <- draws$b[draw]
  rho <- draws$rho[draw]
  innovation <- draws$sigma[draw] * sqrt(1 - rho^2)
  seeded <- length(start)
  pick <- function(count) ceiling(runif(paths) * count)  # faster than sample.int
  run <- rep(list(0), 2 * seeded + years)
  deviation <- rnorm(paths) * draws$sigma[draw]
  low_years <- 0
  extinct <- FALSE
  for (brood in seq_len(seeded + years)) {
    if (brood <= seeded) {
      spawners <- start[brood]
    } else {
      spawners <- run[[brood]] * (1 - harvest)[pick(length(harvest))]
      run[[brood]] <- 0
      low_years <- (low_years + 1) * (spawners < threshold)
      extinct <- extinct | low_years >= 4
    }
    recruits <- a * spawners * exp(deviation - b * spawners) * (spawners >= threshold)
    row <- as.integer(pick(nrow(ages)))
    for (column in seq_along(age_of)) {
      year <- brood + age_of[column]
      run[[year]] <- run[[year]] + recruits * ages[[column]][row]
    }
    deviation <- rho * deviation + innovation * rnorm(paths)
  }
  sum(extinct)
}

set.seed(1, normal.kind = "Kinderman-Ramage")  # R's fastest normal generator
every <- rep(seq_len(nrow(draws)), replicates)
tiles <- split(every, ceiling(seq_along(every) / 5000))  # a tile stays in the cache
seconds <- Inf
for (attempt in 1:3) {
  time <- system.time(risk <- sum(vapply(tiles, project, 0)) / length(every))
  seconds <- min(seconds, time[["user.self"]] + time[["sys.self"]])
}
cat(seconds, risk, "\n")
