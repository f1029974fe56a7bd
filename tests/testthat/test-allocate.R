tonight <- data.frame(band = c("low", "high", "middle", "high", "high"), age = 4:8 * 10, sofa = c(1, 7, 4, 7, 7))
stated <- fit_with(formula = survived ~ icu * band + age, regime = ~ band)

test_that("ties go by lot and the draw repeats with its seed", {
  drawn <- cr_allocate(~ sofa, tonight, 2, seed = 4)
  expect_named(drawn, c("rank", "probability", "treated"))
  expect_equal(drawn$probability, c(0, 2, 0, 2, 2) / 3)
  expect_equal(drawn$treated, drawn$rank <= 2)
  expect_equal(drawn$rank[c(3, 1)], 4:5)
  expect_identical(cr_allocate(~ sofa, tonight, 2, seed = 4), drawn)
  unseeded <- cr_allocate(cr_lottery(), tonight, 2)
  expect_identical(cr_allocate(cr_lottery(), tonight, 2, seed = attr(unseeded, "seed")), unseeded)
  expect_equal(sum(cr_allocate(~ sofa, tonight, 9)$treated), 5)
  expect_equal(cr_allocate(~ sofa, tonight[2, ], 1)$probability, 1)
})

test_that("a fit ranks by its own levels, whatever order the new factor has", {
  expected <- c(0, 1, 1, 1, 1)
  expect_equal(cr_allocate(stated, tonight, 4)$probability, expected)
  expect_equal(cr_allocate(stated, transform(tonight, band = factor(band)), 4)$probability, expected)
})

test_that("nobody is silently sent to the back of the queue", {
  expect_refusal(cr_allocate(~ sofa, transform(tonight, sofa = c(1, NA, 2, NA, 3)), 2), "`sofa` in rows 2 and 4")
  expect_refusal(cr_allocate(stated, transform(tonight, band = replace(band, 3, "top")), 2), "\"top\" in row 3")
  expect_refusal(cr_allocate(~ cut(sofa, c(2, 5, 9)), tonight, 2), "in row 1")
  by_function <- cr_rule(function(people, capacity) order(-people$sofa)[seq_len(capacity)])
  expect_refusal(cr_allocate(by_function, transform(tonight, sofa = c(1, NA, 2, 2, 3)), 2), "missing in row 2")
  news <- 1:5
  expect_refusal(cr_allocate(~ news, tonight, 2), "`newdata` has no column `news`")
  expect_refusal(cr_allocate(~ I(news + sofa), tonight, 2), "`newdata` has no column `news`")
  cuts <- c(0, 2, 5, 8, 24)
  expect_equal(cr_allocate(~ cut(sofa, cuts), tonight, 4)$probability, c(0, 1, 1, 1, 1))
  expect_refusal(cr_allocate(fit_with(regime = ~ I(sofa > median(sofa))), tonight, 2), "depends on the other rows")
  typed <- transform(tonight, sofa = as.character(sofa))
  expect_refusal(cr_allocate(fit_with(regime = ~ I(sofa > 10)), typed, 2), "held numbers in the fit")
  expect_refusal(cr_allocate(~ sofa, tonight, 0.3), "whole number")
  expect_refusal(cr_allocate(fit_with(regime = list(~ sofa, ~ age)), tonight, 2), "`regime` must be one of")
})

test_that("a learned rule serves those who gain, in order of gain", {
  for (maximize in c(TRUE, FALSE)) {
    best <- quietly(fit_with(using = cr_optimal, by = ~ age + sofa, maximize = maximize))
    gain <- predict(best, tonight) * if (maximize) 1 else -1
    drawn <- cr_allocate(best, tonight, 5)
    expect_equal(drawn$treated, gain > 0)
    expect_equal(drawn$rank, ifelse(gain > 0, rank(-gain), NA))
  }
})

test_that("controlled rounding gives each group its floor or ceiling, and spends the capacity", {
  people <- data.frame(group = rep(letters[1:4], c(3, 5, 2, 7)))
  expected <- c(1.3, 2.45, 2, 0.25)
  regime <- cr_equitable(~ group, function(counts, capacity) expected / counts)
  units <- vapply(1:300, function(seed) {
    as.vector(tapply(cr_allocate(regime, people, 6, seed = seed)$treated, people$group, sum))
  }, numeric(4))
  expect_true(all(abs(units - expected) < 1 & colSums(units) == 6))
  expect_within(rowMeans(units), expected, 4 * 0.5 / sqrt(300))
  expect_equal(cr_allocate(regime, people, 6)$probability, rep(expected / c(3, 5, 2, 7), c(3, 5, 2, 7)))
})

test_that("a split without `by` divides people by lot", {
  drawn <- cr_allocate(cr_split(~ age, c(2, 3), c(1, 0)), tonight, seed = 1)
  # The older of a random pair.
  expect_equal(drawn$probability, 0:4 / 10)
  expect_equal(as.vector(table(drawn$part)), c(2, 3))
  expect_refusal(cr_allocate(cr_split(~ age, c(2, 3), c(1, 1)), tonight, 1), "come to 2")
  expect_refusal(cr_allocate(cr_split(~ age, c(2, 3), by = ~ band), tonight, 1), "3 in high")
})

test_that("chances with acceptance stay exact among many people", {
  people <- data.frame(score = rep(2:1, c(150, 150)))
  chance <- cr_allocate(cr_priority(~ score, accept = 0.7), people, 100)$probability
  served <- function(n) sum(dbinom(0:n, n, 0.7) * pmin(0:n, 100))
  expect_within(chance[c(1, 300)], c(served(150), served(300) - served(150)) / 150, 1e-12)
})

test_that("values and counts for the people present use the outcome model", {
  model <- glm(survived ~ icu * band + age, binomial(), patients)
  risk <- function(arm) predict(model, transform(tonight, icu = arm), type = "response")
  value <- predict(stated, tonight, "value", 2)
  expect_within(value$estimate, mean(risk(0) + c(0, 2, 0, 2, 2) / 3 * (risk(1) - risk(0))), 1e-8)
  expect_within(cr_counts(stated, 0, tonight)$estimate[6], prod(risk(0)), 1e-8)
  x <- model.matrix(~ icu * band + age, transform(tonight, icu = 0, band = factor(band, levels(patients$band))))
  gradient <- colMeans(x * risk(0) * (1 - risk(0)))
  delta <- sqrt(drop(gradient %*% vcov(model) %*% gradient))
  expect_equal(predict(stated, tonight, "value", 0)$std.error / delta, 1, tolerance = 0.15)
  best <- quietly(fit_with(using = cr_optimal, formula = survived ~ age + sofa))
  expect_equal(summary(cr_counts(best, 2, tonight))$mean, 5 * predict(best, tonight, "value", 2)$estimate)
  common <- subset(patients, sofa %in% 2:6)
  cells <- quietly(fit_with(formula = survived ~ band + sofa, learner = "cells", regime = ~ band, data = common))
  expect_refusal(cr_counts(cells, 1, data.frame(band = "low", sofa = 6)), "cell icu = 0, band = low, sofa = 6")
  expect_refusal(cr_counts(fit_with(keep_data = FALSE), 1, tonight), "keep_data = TRUE")
})
