# Rscript jags.R COUNTS.csv. Only JAGS itself is timed, without the start of R.
suppressMessages(library(rjags))
source("histories.R")
counts <- read.csv(commandArgs(TRUE)[1])
data <- c(counts[c("screened", "detected", "years", "interval")], age = counts$age[1])
starts <- lapply(1:4, function(chain) list(onset = 0.005, progression = 1, sensitivity = 0.8, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
seconds <- system.time({
  model <- jags.model("nlst.jags", data, starts, n.chains = 4, n.adapt = 300, quiet = TRUE)
  draws <- coda.samples(model, c("onset", "progression", "sensitivity"), 2500, progress.bar = "none")
})[["elapsed"]]
summary <- posterior::summarise_draws(draws, "mean", "ess_bulk", "mcse_mean")
answer(seconds = seconds, ess = as.numeric(min(summary$ess_bulk)), progression = as.numeric(summary$mean[2]), error = as.numeric(summary$mcse_mean[2]))
