# Rscript msm.R HISTORIES.csv. msm cannot condition on being free of symptoms at entry, so everyone must enter at 40.
suppressMessages(library(msm))
source("histories.R")
rows <- read_histories(commandArgs(TRUE)[1])
rows <- rows[!duplicated(rows[c("person", "age")]), ]
rows$band <- factor(findInterval(rows$age, edges))

# Hidden: healthy, progressive, indolent, clinical. Seen: 1 negative, 2 detected, 4 clinical, 99 not clinical.
rows$seen <- c(negative = 1, detected = 2, clinical = 4, censored = 99, edge = 99)[rows$kind]
rows$known <- as.numeric(rows$seen > 2)
test <- hmmCat(prob = c(0.15, 0.85))
fit <- msm(seen ~ age, subject = person, data = rows, obstrue = known, deathexact = 4, censor = 99, censor.states = 1:3,
           qmatrix = rbind(c(0, 0.003, 0.001, 0), c(0, 0, 0, 0.3), 0, 0), initprobs = c(1, 0, 0, 0),
           hmodel = list(hmmIdent(1), test, test, hmmIdent(4)), hconstraint = list(p = c(1, 1)),
           covariates = ~band, center = FALSE, constraint = list(band1 = c(1, 1, 2), band2 = c(1, 1, 2)), fixedpars = c(5, 7),
           control = list(fnscale = nrow(rows) / 20, reltol = 1e-10, maxit = 1000))
stopifnot(fit$opt$convergence == 0)
answer(progression = fit$Qmatrices$baseline[2, 4], log_likelihood = -fit$minus2loglik / 2)
