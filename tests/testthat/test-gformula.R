pooled <- survived ~ icu * band + age + sofa
treated <- icu ~ band + age + sofa

test_that("each estimator follows its formula, also with weights and ids", {
  data <- changed(weight = 1 + seq_along(age) %% 3)
  for (surveyed in c(FALSE, TRUE)) {
    weights <- if (surveyed) data$weight else rep(1, nrow(data))
    nuisance <- glm_nuisances(pooled, treated, data, weights = weights)
    for (supply in list(c(20, 5), c(7, 7), c(Inf, 0.35))) {
      id <- if (surveyed) data$ward else seq_len(nrow(data))
      expected <- by_formula(data$survived, data$icu, data$band, nuisance, supply[1], supply[2], weights, id)
      for (estimator in c("plugin", "ipw", "aipw")) {
        actual <- values_of(
          formula = pooled, treatment = treated, data = data, regime = ~ band, cluster_size = supply[1],
          capacity = supply[2], estimator = estimator, bootstrap = 0, trim = 0,
          weights = if (surveyed) ~ weight, id = if (surveyed) ~ ward
        )
        expect_within(actual$estimate, expected[[estimator]], 1e-8)
        expect_equal(actual$std.error, if (estimator == "aipw") expected$se else NA_real_, tolerance = 1e-6)
      }
    }
  }
})

test_that("a continuous score over many rows follows the formula", {
  data <- cr_simulate(1000, seed = 2)
  data$score <- data$sofa + sin(seq_len(nrow(data)))
  nuisance <- glm_nuisances(pooled, treated, data)
  expected <- by_formula(data$survived, data$icu, data$score, nuisance, 20, 6)
  actual <- values_of(data = data, regime = ~ score, nuisance = nuisance, cluster_size = 20, capacity = 6, trim = 0)
  expect_equal(c(actual$estimate, actual$std.error), c(expected$aipw, expected$se), tolerance = 1e-6)
})

test_that("TMLE is the plug-in after a weighted logistic fluctuation", {
  nuisance <- glm_nuisances(survived ~ icu + age, treated, patients)
  q <- by_formula(patients$survived, patients$icu, patients$band, nuisance, 20, 5)$q
  start <- qlogis(ifelse(patients$icu == 1, nuisance$mu1, nuisance$mu0))
  pull <- ifelse(patients$icu == 1, q / nuisance$propensity, (1 - q) / (1 - nuisance$propensity))
  shift <- coef(glm(patients$survived ~ 1, quasibinomial(), offset = start, weights = pull))
  expected <- mean(q * plogis(qlogis(nuisance$mu1) + shift) + (1 - q) * plogis(qlogis(nuisance$mu0) + shift))
  actual <- values_of(regime = ~ band, nuisance = nuisance, cluster_size = 20, capacity = 5, estimator = "tmle")
  expect_within(actual$estimate, expected, 1e-8)
})

test_that("TMLE stays within the outcome's range where AIPW leaves it", {
  data <- changed(survived = 10 + 5 * pmax(icu, survived))
  nuisance <- list(mu0 = rep(12, 800), mu1 = rep(12, 800), propensity = rep(0.1, 800))
  value <- function(estimator) values_of(data = data, nuisance = nuisance, capacity = 1, estimator = estimator)$estimate
  expect_gt(value("aipw"), 15)
  expect_equal(value("tmle"), 15)
})

test_that("the bootstrap's spread is that of resampling and refitting in R", {
  withr::local_seed(1)
  resampled <- replicate(300, {
    data <- patients[sample(800, replace = TRUE), ]
    means <- tapply(data$survived, data[c("band", "icu")], mean)
    nuisance <- list(mu0 = means[data$band, 1], mu1 = means[data$band, 2], propensity = 0.5)
    by_formula(data$survived, data$icu, data$band, nuisance, 20, 5)$plugin
  })
  for (learner in c("glm", "cells")) {
    actual <- values_of(
      formula = survived ~ icu * band, regime = ~ band, cluster_size = 20, capacity = 5, estimator = "plugin",
      learner = learner, bootstrap = 1000
    )
    expect_equal(actual$std.error / sd(resampled), 1, tolerance = 0.15)
  }
})

test_that("with an id, copying every row leaves estimates and intervals as they were", {
  once <- changed(person = seq_along(age))
  twice <- rbind(once, once)
  for (estimator in c("plugin", "aipw")) {
    expect_equal(
      values_of(data = twice, id = ~ person, estimator = estimator, folds = 3, cluster_size = 5, capacity = 2),
      values_of(data = once, id = ~ person, estimator = estimator, folds = 3, cluster_size = 5, capacity = 2),
      tolerance = 1e-6
    )
  }
})

test_that("results depend on the seed, and not on threads or row order", {
  for (using in list(cr_optimal, cr_online)) {
    run <- function(threads) quietly(values_of(using = using, by = ~ sofa, learner = "stack", threads = threads))
    expect_identical(run(1), run(2))
  }
  one <- confint(fit_with(estimator = "plugin", threads = 1))
  expect_identical(confint(fit_with(estimator = "plugin", threads = 2)), one)
  expect_false(identical(confint(fit_with(estimator = "plugin", seed = 2)), one))
  drawn <- function() withr::with_seed(5, values_of(estimator = "ipw", seed = NULL))
  expect_identical(drawn(), drawn())
  expect_equal(values_of(data = patients[800:1, ]), values_of(), tolerance = 1e-10)
})

test_that("regimes in one fit get the values that they get alone", {
  regimes <- list(a = ~ sofa, b = cr_lottery(), c = cr_priority(~ sepsis + I(-age), eligible = ~ sofa > 4))
  together <- as.data.frame(fit_with(regime = regimes))
  alone <- lapply(names(regimes), function(name) as.data.frame(fit_with(regime = regimes[name])))
  expect_equal(together, do.call(rbind, alone))
  expect_equal(together$treated[7:9], c(0, pmin(c(0.3, 1), mean(patients$sofa > 4))))
  expect_equal(together$estimate[5], sum(c(0.7, 0.3) * together$estimate[c(4, 6)]))
  expect_equal(values_of(regime = ~ sepsis + I(-age)), values_of(regime = ~ I(1000 * sepsis - age)))
})

test_that("an empty cell is named if it is needed, and only then", {
  data <- patients[patients$band != "low" | patients$icu == 0, ]
  cells <- function(...) fit_with(formula = survived ~ band, data = data, regime = ~ band, learner = "cells", ...)
  expect_refusal(cells(capacity = 0.95), "cell icu = 1, band = low")
  expect_refusal(cells(capacity = 0.95, estimator = "ipw"), "cell icu = 1, band = low")
  expect_true(is.finite(coef(quietly(cells(capacity = 0.3)))))
})

test_that("a replicate that lacks a whole arm is kept and counted", {
  data <- patients[c(which(patients$icu == 1)[1], which(patients$icu == 0)[1:30]), ]
  for (learner in c("glm", "cells")) {
    for (estimator in c("plugin", "ipw")) {
      said <- warnings_of(fit <- fit_with(
        formula = survived ~ 1, data = data, regime = cr_lottery(), estimator = estimator, learner = learner
      ))
      lacking <- max(summary(fit)$incidents$empty_cell_replicates)
      expect_gt(binom.test(lacking, 500, (30 / 31)^31)$p.value, 0.001)
      expect_match(said, paste("empty cell or unseen level in", lacking, "of 500"))
      expect_true(all(is.finite(confint(fit))))
    }
  }
})

test_that("risky analyses draw warnings", {
  expect_match(warnings_of(fit_with(formula = survived ~ age)), "ranks on `sofa`")
  nuisance <- glm_nuisances(pooled, treated, patients)
  expect_match(warnings_of(fit_with(nuisance = nuisance, estimator = "plugin")), "supplied predictions")
  rows <- sum(nuisance$propensity < 0.2 | nuisance$propensity > 0.8)
  expect_match(warnings_of(fit_with(nuisance = nuisance, trim = 0.2)), paste(rows, "rows was trimmed"))
  expect_match(warnings_of(fit_with(nuisance = list(mu1 = rep(0, 800), propensity = rep(0.1, 800)))), "outside 0 to 1")
  expect_match(warnings_of(fit_with(id = ~ I(ward %% 4))), "only 4 values of `id`")
  expect_match(printed(fit_with(capacity = mean(patients$sofa > 3))), "too narrow there. cr_online")
  expect_identical(warnings_of(fit_with()), "")
})
