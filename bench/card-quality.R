# How much of the attainable gain at 30% capacity a card captures on new people, beside policytree's exact
# tree of depth 2 if it is installed. That tree learns from grf's scores, less a cost that is tuned until it
# treats 30%, and cuts at tenths. Either rule's first class is thinned by lottery if it is too large.
# Usage, from the repository's root: Rscript bench/card-quality.R [samples per law]
library(clusterregimes)
source("bench/effect-laws.R")

samples <- as.integer(c(commandArgs(TRUE), 5)[1])
has_peer <- requireNamespace("policytree", quietly = TRUE)
if (!has_peer) cat("policytree is not installed, so there is no comparison.\n")

tuned_tree <- function(train, capacity = 0.3) {
  scores <- policytree::double_robust_scores(grf::causal_forest(train$x, train$data$y, train$data$a, num.trees = 500))
  x <- round(train$x, 1)
  grow <- function(cost) {
    tree <- policytree::policy_tree(x, cbind(0, scores[, 2] - scores[, 1] - cost), depth = 2)
    list(tree = tree, excess = mean(predict(tree, x) == 2) - capacity)
  }
  best <- grow(0)
  limits <- c(0, 2 * sd(train$data$y))
  for (step in seq_len(if (best$excess > 0) 8 else 0)) {
    tried <- grow(mean(limits))
    limits[if (tried$excess > 0) 1 else 2] <- mean(limits)
    if (abs(tried$excess) < abs(best$excess)) best <- tried
  }
  best$tree
}

captured <- t(vapply(effect_laws[names(effect_laws) != "absent"], function(law) {
  rowMeans(vapply(seq_len(samples), function(sample) {
    set.seed(sample)
    train <- draw_people(law, 4000)
    new <- draw_people(law, 10000)
    fit <- suppressMessages(suppressWarnings(
      cr_optimal(y ~ . - a, "a", train$data, capacity = 0.3, learner = list(effect = cr_tree()))
    ))
    theirs <- if (has_peer) gain_of(predict(tuned_tree(train), round(new$x, 1)) - 1, new$effect) else NA
    100 * c(gain_of(predict(fit, new$data), new$effect), theirs) / gain_of(new$effect, new$effect)
  }, numeric(2)))
}, c(card = 0, policytree = 0)))

captured <- rbind(captured, mean = colMeans(captured))
cat("Per cent of the attainable gain; mean of", samples, "samples of 4,000 rows\n")
print(round(cbind(captured, difference = captured[, 1] - captured[, 2]), 1))
