# Rscript stan.R compile MODEL.rds, or Rscript stan.R sample MODEL.rds HISTORIES.csv
suppressMessages(library(rstan))
args <- commandArgs(TRUE)
if (args[1] == "compile") {
  saveRDS(stan_model("indolent.stan", boost_lib = "/usr/include"), args[2])
  quit()
}
source("histories.R")
rows <- read_histories(args[3])
ending <- match(rows$kind[!duplicated(rows$person, fromLast = TRUE)], c("detected", "clinical"), nomatch = 0)
rows <- rows[order(ending[rows$person], rows$person, rows$age), ]
quarters <- 4 * round(rows$age * 365.25)
quarters[rows$kind == "edge"] <- rows$age[rows$kind == "edge"] * 1461
first <- !duplicated(rows$person)
from <- ifelse(first, quarters, c(0, head(quarters, -1)))
band <- findInterval(from, edges * 1461) + 1
gap <- pmax(0, quarters - from)

# A kind of step is known by its length, its band, and whether it ends in a negative screen.
key <- function(gap, band, screened) (gap * 3 + band - 1) * 2 + screened
step_keys <- key(gap, band, rows$kind == "negative")
entries <- unique(quarters[first])
bounds <- c(40, edges, Inf) * 1461
before <- sapply(1:3, function(b) pmax(0, pmin(entries, bounds[b + 1]) - bounds[b]))
entry_keys <- ifelse(before > 0, key(before, col(before), 0), NA)
kinds <- sort(unique(c(step_keys, entry_keys)))
data <- list(
  kinds = length(kinds), band = kinds %/% 2 %% 3 + 1, years = kinds %/% 6 / 1461, screened = kinds %% 2,
  entries = length(entries), entry_steps = matrix(match(entry_keys, kinds, nomatch = 0), ncol = 3),
  people = sum(first), entry = match(quarters[first], entries), last = which(!duplicated(rows$person, fromLast = TRUE)),
  steps = match(step_keys, kinds), censored = sum(ending == 0), detected = sum(ending == 1),
  exposure = sapply(1:3, function(b) sum(gap[band == b]) / 1461)
)
start <- function() list(onset = runif(3, 0.002, 0.006), indolent_share = runif(1, 0.1, 0.3), progression = runif(1, 0.2, 0.4), sensitivity = runif(1, 0.75, 0.9))
set.seed(1)
fit <- sampling(readRDS(args[2]), data, chains = 2, cores = 2, warmup = 300, iter = 1100, seed = 1, init = start,
                refresh = 0, control = list(metric = "dense_e"))
summary <- posterior::summarise_draws(as.array(fit)[, , 1:6], "mean", "ess_bulk", "mcse_mean")
progression <- summary[summary$variable == "progression", ]
leapfrogs <- sum(sapply(get_sampler_params(fit), function(chain) sum(chain[, "n_leapfrog__"])))
answer(ess = as.numeric(min(summary$ess_bulk)), progression = as.numeric(progression$mean),
       error = as.numeric(progression$mcse_mean), gradient_ms = 1000 * sum(get_elapsed_time(fit)) / leapfrogs)
