# The default rule on the ACIC 2016 benchmark (Dorie and others, 2019), beside grf's default causal forest.
# Each learns from 4,000 of the 4,802 people, and then treats up to 30% of the rest. It needs aciccomp2016 and grf.
# Usage, from the repository's root: Rscript bench/acic-quality.R [samples per setting]
# Settings 41 to 50 are kept for this figure. Tune on others.
library(clusterregimes)
source("bench/effect-laws.R")

samples <- as.integer(c(commandArgs(TRUE), 1)[1])
covariates <- aciccomp2016::input_2016
x <- model.matrix(~ ., covariates)[, -1]
runs <- expand.grid(sample = seq_len(samples), setting = 41:50)

gains <- t(mapply(function(setting, sample) {
  drawn <- aciccomp2016::dgp_2016(covariates, setting, sample)
  set.seed(100 * setting + sample)
  train <- sample.int(nrow(x), 4000)
  # The rule refuses someone with a level that it never saw.
  new <- setdiff(which(Reduce(`&`, lapply(Filter(is.factor, covariates), function(own) own %in% own[train]))), train)
  effect <- (drawn$mu.1 - drawn$mu.0)[new]
  people <- data.frame(covariates, a = drawn$z, y = drawn$y)
  fit <- suppressMessages(suppressWarnings(cr_optimal(y ~ . - a, "a", people[train, ], capacity = 0.3)))
  forest <- grf::causal_forest(x[train, ], drawn$y[train], drawn$z[train])
  scores <- list(
    clusterregimes = predict(fit, people[new, ]), grf = predict(forest, x[new, ])$predictions,
    lottery = rep(1, length(effect))
  )
  100 * vapply(scores, gain_of, 0, effect) / gain_of(effect, effect)
}, runs$setting, runs$sample))

captured <- rowsum(gains, runs$setting) / samples
cat("Per cent of the attainable gain over treating nobody; mean of", samples, "samples\n")
print(round(rbind(captured, mean = colMeans(captured)), 1))
cat("Standard error of the mean difference:", round(sd(captured[, 1] - captured[, 2]) / sqrt(nrow(captured)), 1), "\n")
