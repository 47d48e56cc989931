# The Bayesian Ricker in JAGS. Prints its effective draws a second, and the median of a.
# Usage: Rscript posterior.R BROODS.csv
suppressMessages(library(rjags))
broods <- read.csv(commandArgs(trailingOnly = TRUE)[1])

# The same priors as ours. Sampling the level at the mean spawners, and not a itself, removes most
# of the correlation with b; the Poisson zero then restores a prior that is flat on a.
model <- "model {
  for (i in 1:n) { y[i] ~ dnorm(level - b * centred[i], tau) }
  level ~ dunif(-10, 10)
  b ~ dunif(0, 0.1)
  sigma ~ dunif(0, 4)
  tau <- 1 / (sigma * sigma)
  log_a <- level + b * middle
  a <- exp(log_a)
  zero ~ dpois(ifelse(a > 0.001 && a < 20, 10 - log_a, 1e6))
}"
middle <- mean(broods$spawners)
data <- list(
  y = log(broods$recruits / broods$spawners), centred = broods$spawners - middle,
  middle = middle, n = nrow(broods), zero = 0
)
first <- list(level = 0, b = 1e-4, sigma = 0.5, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
time <- system.time({
  chain <- jags.model(textConnection(model), data, first, n.adapt = 1000, quiet = TRUE)
  samples <- coda.samples(chain, c("a", "b", "sigma"), 100000, progress.bar = "none")
})
seconds <- time[["user.self"]] + time[["sys.self"]]
cat(min(effectiveSize(samples)) / seconds, median(samples[[1]][, "a"]), "\n")
