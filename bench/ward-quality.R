# How much of the gain of the best rule that knows who is in each bed the learned admission table gets.
# Both are valued exactly, by Markov chains, with exponential stays.
# Usage, from the repository's root: Rscript bench/ward-quality.R [samples per law]
library(clusterregimes)
source("tests/testthat/helper-wards.R")
samples <- as.integer(c(commandArgs(TRUE), 3)[1])

# Relative value iteration, on the chain made to step at one common rate.
best_value <- function(law, beds, rate) {
  states <- bed_states(beds)
  moved <- function(g, by) state_of(states, states + by * matrix(1:3 == g, nrow(states), 3, byrow = TRUE))
  up <- lapply(1:3, moved, 1)
  down <- lapply(1:3, moved, -1)
  pace <- rate + beds / min(law$stay)
  worth <- numeric(nrow(states))
  repeat {
    drift <- Reduce(`+`, lapply(1:3, function(g) {
      admitting <- pmax(0, law$mu1[g] - law$mu0[g] + worth[up[[g]]] - worth, na.rm = TRUE)
      leaving <- ifelse(states[, g] > 0, states[, g] / law$stay[g] * (worth[down[[g]]] - worth), 0)
      rate * law$prob[g] * admitting + leaving
    }))
    if (diff(range(drift)) < 1e-10) break
    worth <- worth + (drift - drift[1]) / pace
  }
  sum(law$prob * law$mu0) + drift[1] / rate
}

wards <- list(
  "The largest effect has the longest stay" = list(law_c, 8, 4),
  "A small unit, under heavy pressure" = list(
    transform(law_c, prob = c(0.1, 0.3, 0.6), mu1 = mu0 + c(0.5, 0.2, 0.06), stay = c(4, 6, 1.5)), 4, 3
  ),
  "A larger unit, with very unequal stays" = list(
    transform(law_c, prob = c(0.3, 0.4, 0.3), mu1 = mu0 + c(0.35, 0.1, 0.12), stay = c(20, 1, 8)), 14, 2.5
  )
)
for (name in names(wards)) {
  ward <- stats::setNames(wards[[name]], c("law", "beds", "rate"))
  nobody <- sum(ward$law$prob * ward$law$mu0)
  values <- vapply(seq_len(samples), function(sample) {
    fit <- suppressMessages(cr_optimal(
      y ~ group, "a", draw_stays(20000, seed = 100 + sample, law = ward$law),
      capacity = cr_beds(ward$beds, days ~ group, ward$rate), seed = sample
    ))
    reserve <- vapply(1:3, function(g) {
      sum(!vapply(seq_len(ward$beds), function(free) cr_allocate(fit, data.frame(group = g), free)$treated, TRUE))
    }, 0)
    chain_value(reserve, ward$beds, ward$rate, ward$law)
  }, 0)
  gains <- 100 * (c(values, chain_value(numeric(3), ward$beds, ward$rate, ward$law)) - nobody) /
    (do.call(best_value, ward) - nobody)
  cat(sprintf(
    "%-42s mean %.1f%%, worst %.1f%%; first come, first served %.1f%%\n", name, mean(gains[-(samples + 1)]),
    min(gains[-(samples + 1)]), gains[samples + 1]
  ))
}
