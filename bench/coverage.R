# How often the nominal 95% intervals cover the truth.
# Usage, from the repository's root: Rscript bench/coverage.R [pattern of scenarios] [share of the samples]
arguments <- commandArgs(TRUE)
pattern <- c(arguments, ".")[1]
share <- as.numeric(c(arguments[-1], 1)[1])

source("bench/coverage-scenarios.R")
workers <- parallel::makeCluster(parallel::detectCores())
invisible(parallel::clusterEvalQ(workers, source("bench/coverage-scenarios.R")))

cat("| Scenario | Interval | Samples | Coverage, % | Monte Carlo error | |\n|---|---|---|---|---|---|\n")
for (name in grep(pattern, names(scenarios), value = TRUE)) {
  samples <- ceiling(share * scenarios[[name]]$samples)
  covered <- do.call(rbind, parallel::parLapply(workers, seq_len(samples), function(sample, name) {
    set.seed(1e4 * match(name, names(scenarios)) + sample)
    suppressMessages(suppressWarnings(scenarios[[name]]$run()))
  }, name))
  rate <- colMeans(covered)
  error <- sqrt(rate * (1 - rate) / samples)
  verdict <- ifelse(rate + 2 * error < 0.93, "low", ifelse(rate - 2 * error > 0.97, "high", ""))
  verdict[startsWith(names(rate), "warned")] <- ""
  row <- "| %s | %s | %d | %.1f | %.1f | %s |"
  writeLines(sprintf(row, name, sub(".", ", ", names(rate), fixed = TRUE), samples, 100 * rate, 100 * error, verdict))
}
parallel::stopCluster(workers)
