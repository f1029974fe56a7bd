law_c <- data.frame(
  group = 1:3, prob = c(0.2, 0.3, 0.5), mu0 = c(0.3, 0.55, 0.8), mu1 = c(0.7, 0.75, 0.85), stay = c(10, 3, 2)
)

# A row for each of many stays of each group. Each exponential one is the mean of its slice, so means are exact.
spread_stays <- function(law, geometric = FALSE) {
  edges <- qexp(0:400 / 400)
  slices <- -400 * diff(c((1 + edges[-401]) * exp(-edges[-401]), 0))
  do.call(rbind, lapply(split(law, law$group), function(kind) {
    rows <- kind[rep(1, 400), ]
    rows$stay <- if (geometric) 1:400 else kind$stay * slices
    rows$prob <- kind$prob * if (geometric) dgeom(0:399, 1 / kind$stay) else 1 / 400
    rows
  }))
}

draw_stays <- function(rows, stay = function(mean) rexp(length(mean), 1 / mean), seed = 1, law = law_c) {
  withr::with_seed(seed, {
    people <- law[sample(3, rows, TRUE, law$prob), ]
    people$a <- rbinom(rows, 1, c(0.6, 0.5, 0.4)[people$group])
    people$y <- ifelse(people$a == 1, people$mu1, people$mu0) + rnorm(rows, sd = 0.1)
    people$days <- ifelse(people$a == 1, stay(people$stay), NA)
    people$group <- factor(people$group)
    people
  })
}

fit_ward <- function(...) {
  arguments <- list(formula = y ~ group, treatment = "a", data = draw_stays(2000), learner = "cells", folds = 1)
  if (!is.null(list(...)$using)) arguments$folds <- NULL
  arguments[names(list(...))] <- list(...)
  do.call(fit_with, arguments)
}

# The states of a Markov chain on the beds that each group holds.
bed_states <- function(beds) {
  states <- as.matrix(expand.grid(0:beds, 0:beds, 0:beds))
  states[rowSums(states) <= beds, ]
}
state_of <- function(states, held) match(held %*% 100^(0:2), states %*% 100^(0:2))
long_run <- function(generator) {
  diag(generator) <- diag(generator) - rowSums(generator)
  qr.solve(rbind(t(generator), 1), c(numeric(nrow(generator)), 1))
}

# One at a time, with exponential stays.
chain_value <- function(reserve, beds = 8, rate = 4, law = law_c) {
  states <- bed_states(beds)
  admits <- outer(beds - rowSums(states), reserve, ">")
  generator <- matrix(0, nrow(states), nrow(states))
  for (g in 1:3) {
    step <- matrix(1:3 == g, nrow(states), 3, byrow = TRUE)
    generator[cbind(seq_len(nrow(states)), state_of(states, states + step))[admits[, g], ]] <- rate * law$prob[g]
    held <- states[, g] > 0
    generator[cbind(which(held), state_of(states, states - step)[held])] <- states[held, g] / law$stay[g]
  }
  sum(law$prob * (law$mu0 + colSums(long_run(generator) * admits) * (law$mu1 - law$mu0)))
}

# In rounds, with geometric stays. A state is the beds held just before a round.
rounds_value <- function(order, beds = 8, size = 4, law = law_c) {
  states <- bed_states(beds)
  clusters <- bed_states(size)[rowSums(bed_states(size)) == size, ]
  admit <- matrix(0, nrow(states), nrow(states))
  gain <- numeric(nrow(states))
  for (k in seq_len(nrow(clusters))) {
    upto <- outer(beds - rowSums(states), c(0, cumsum(clusters[k, order])), pmin)
    served <- (upto[, -1] - upto[, -4])[, order(order)]
    chance <- dmultinom(clusters[k, ], prob = law$prob)
    to <- cbind(seq_len(nrow(states)), state_of(states, states + served))
    admit[to] <- admit[to] + chance
    gain <- gain + chance * served %*% (law$mu1 - law$mu0) / size
  }
  remain <- Reduce(`*`, lapply(1:3, function(g) {
    outer(states[, g], states[, g], function(from, to) dbinom(to, from, 1 - 1 / law$stay[g]))
  }))
  sum(law$prob * law$mu0) + sum(long_run(admit %*% remain) * gain)
}
