# For censored times: how much of the attainable gain at 30% capacity the default rule captures on new
# people, and how long it takes, beside grf's default causal survival forest if grf is installed.
# Usage, from the repository's root: Rscript bench/censored-quality.R [samples per law] [rows]
library(clusterregimes)
source("bench/effect-laws.R")
source("bench/censored-laws.R")

arguments <- as.integer(commandArgs(TRUE))
samples <- c(arguments, 3)[1]
rows <- c(arguments[-1], 10000)[1]
has_grf <- requireNamespace("grf", quietly = TRUE)
if (!has_grf) cat("grf is not installed, so there is no comparison.\n")

results <- t(vapply(censored_laws, function(law) {
  rowMeans(vapply(seq_len(samples), function(sample) {
    set.seed(100 + sample)
    train <- draw_followed(law, rows)
    new <- draw_followed(law, 10000)
    effect <- true_effects(law, new$x)
    seconds <- system.time(fit <- suppressMessages(suppressWarnings(cr_optimal(
      Surv(time, status) ~ . - a, "a", train$data, capacity = 0.3, horizon = cr_horizon(year, law$measure)
    ))))[["elapsed"]]
    theirs <- their_seconds <- NA
    if (has_grf) {
      their_seconds <- system.time(forest <- suppressWarnings(grf::causal_survival_forest(
        train$x, train$data$time, train$data$a, train$data$status,
        target = if (law$measure == "rmst") "RMST" else "survival.probability", horizon = year
      )))[["elapsed"]]
      theirs <- gain_of(predict(forest, new$x)$predictions, effect)
    }
    c(100 * c(gain_of(predict(fit, new$data), effect), theirs) / gain_of(effect, effect), seconds, their_seconds)
  }, numeric(4)))
}, c(gain = 0, grf_gain = 0, seconds = 0, grf_seconds = 0)))

cat("Per cent of the attainable gain; mean of", samples, "samples of", rows, "rows\n")
print(round(cbind(results, times_faster = results[, "grf_seconds"] / results[, "seconds"]), 1))
