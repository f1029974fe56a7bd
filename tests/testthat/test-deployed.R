no_effect <- function(rows) {
  people <- as.data.frame(matrix(rnorm(rows * 8), rows))
  people$a <- rbinom(rows, 1, plogis(0.6 * people$V1))
  people$y <- rbinom(rows, 1, plogis(0.8 - 0.7 * people$V1))
  people
}

test_that("the seed hardly moves a default fit of few rows, and the fit says by how much", {
  skip_on_cran()
  skip_if_not_installed("survival")
  young <- subset(survival::rotterdam, nodes > 0 & age <= 55 & (death == 1 | dtime >= 1826))
  model <- dtime >= 1826 ~ age + meno + size + grade + log(nodes) + log1p(pgr) + log1p(er) + year
  fits <- lapply(1:6, function(seed) quietly(cr_online(model, "chemo", young, capacity = 0, seed = seed)))
  plain <- as.data.frame(quietly(cr_gformula(model, "chemo", young, cr_lottery(), 0, estimator = "aipw")))
  values <- vapply(fits, coef, 0)
  expect_lt(sd(values), as.data.frame(fits[[1]])$std.error / 4)
  expect_within(mean(values), plain$estimate, plain$std.error)
  expect_within(log(generics::glance(fits[[1]])$seed.error / sd(values)), 0, log(3))
  expect_match(printed(fits[[1]]), "mean of 30 random orders. Another seed would move")
})

test_that("repeats fall to one for large data, and are one for a given order", {
  repeats <- function(..., repeats = NULL) generics::glance(quietly(fit_with(..., repeats = repeats)))$repeats
  expect_equal(c(repeats(), repeats(folds = 5), repeats(folds = 5, repeats = 3)), c(1, 20, 3))
  expect_equal(repeats(folds = 5, data = cr_simulate(600, seed = 1)), 1)
  expect_equal(repeats(using = cr_online, order = ~ ward), 1)
  expect_match(printed(fit_with(folds = 2, repeats = 1)), "one random split")
  expect_refusal(fit_with(using = cr_online, order = ~ ward, repeats = 2), "only one order")
  expect_refusal(fit_with(repeats = 0), "`repeats` must be")
})

test_that("a learned rule that is ~ x has the value of ~ x, whatever the folds are", {
  withr::local_seed(1)
  hospital <- rep(1:5, each = 100)
  data <- data.frame(hospital, x = rnorm(5, 0, 0.7)[hospital] + rnorm(500, 0, 0.7), a = rbinom(500, 1, 0.5))
  data$y <- data$a * (2 + data$x) + rnorm(500)
  for (folding in list(list(id = ~ hospital), list(folds = 500), list(estimator = "tmle", id = ~ hospital))) {
    common <- list(y ~ x, "a", data, capacity = 0.3, regime = ~ x, learner = "glm")
    expect_within(cr_contrast(quietly(do.call(cr_optimal, c(common, folding))))$estimate, 0, 1e-9)
  }
})

test_that("an effect learner that memorises does not flatter its rule", {
  withr::local_seed(1)
  nearest <- function(x, y, newx) y[max.col(-abs(outer(newx$V2, x$V2, "-")), "first")]
  data <- no_effect(1000)
  learner <- list(outcome = "glm", propensity = "glm", effect = nearest)
  fit <- quietly(cr_optimal(y ~ V1, "a", data, ~ V2, 0.3, Inf, cr_lottery(), learner = learner, repeats = 1))
  gain <- cr_contrast(fit)
  expect_lt(abs(gain$estimate), 3 * gain$std.error)
})

test_that("`treated` and `threshold` are those of cr_allocate()", {
  for (learner in c("cells", "glm", "stack")) {
    for (using in list(cr_optimal, cr_online)) {
      fit <- quietly(fit_with(
        using = using, regime = NULL, learner = learner, capacity = c(0.25, 1), repeats = 2,
        formula = if (learner == "cells") survived ~ band else adjusted
      ))
      table <- as.data.frame(fit)
      chances <- sapply(c(200, 800), function(units) cr_allocate(fit, patients, units)$probability)
      expect_equal(table$treated, colMeans(chances))
      expect_equal(table$threshold[1], min(predict(fit, patients)[chances[, 1] > 0]))
    }
  }
})

test_that("a fit is a regime, which is valued as its rule is when written out", {
  elsewhere <- cr_simulate(40, seed = 9)
  path <- withr::local_tempfile()
  saveRDS(quietly(fit_with(using = cr_optimal, data = changed(survived = 1 - survived), maximize = FALSE)), path)
  best <- readRDS(path)
  elsewhere$gain <- -predict(best, elsewhere)
  written <- quietly(values_of(data = elsewhere, regime = cr_priority(~ gain, ~ gain > 0)))
  expect_identical(warnings_of(moved <- fit_with(data = elsewhere, regime = best)), "")
  expect_equal(as.data.frame(moved)[names(written)], written)
  expect_equal(cr_allocate(moved, patients, 200, seed = 1), cr_allocate(best, patients, 200, seed = 1))
  expect_null(moved$spec$regimes$learned$taught_by)
  expect_equal(as.data.frame(cr_exact(attr(elsewhere, "law"), cr_mixture(list(best, ~ age)), 0.2))$treated, 0.2)
  expect_match(warnings_of(fit_with(data = changed(survived = 1 - survived), regime = best)), "flattered")
  expect_refusal(fit_with(regime = fit_with()), "no learned regime")
  expect_refusal(fit_with(formula = survived ~ sofa, data = elsewhere[-3], regime = best), "no column `age`")
})

test_that("the ineligible get nothing, and need never have been treated", {
  data <- changed(icu = icu * (band != "low"))
  for (using in list(cr_optimal, cr_online)) {
    fit <- quietly(fit_with(
      using = using, formula = survived ~ band, data = data, learner = "cells", eligible = ~ band != "low",
      exhaust = TRUE, capacity = 1, regime = cr_priority(~ band, ~ band != "low")
    ))
    table <- as.data.frame(fit)
    expect_equal(table$treated, rep(mean(data$band != "low"), 2))
    expect_equal(table$estimate[1], table$estimate[2])
    expect_equal(cr_allocate(fit, data, 800)$treated, data$band != "low")
  }
  expect_refusal(fit_with(using = cr_optimal, eligible = ~ age > 200), "Nobody in the data meets")
  expect_refusal(fit_with(using = cr_optimal, eligible = ~ survived == 1), "not known before treatment")
})

test_that("with no effect, a learned rule has no edge over a lottery for the people present", {
  skip_on_cran()
  withr::local_seed(1)
  edge <- replicate(30, {
    model <- reformulate(paste0("V", 1:8), "y")
    fit <- quietly(cr_optimal(model, "a", no_effect(500), NULL, 0.3, Inf, cr_lottery(), learner = "glm", repeats = 2))
    -diff(quietly(predict(fit, no_effect(20), "value", 5, bootstrap = 0))$estimate)
  })
  expect_gt(t.test(edge)$p.value, 0.001)
  expect_gt(binom.test(sum(edge > 0), 30)$p.value, 0.001)
})

test_that("a real edge for the people present is kept", {
  cohort <- cr_simulate(500, seed = 4)
  fit <- quietly(fit_with(using = cr_optimal, data = cohort, regime = cr_lottery()))
  people <- merge(patients[1:40, ], attr(cohort, "law"))
  truth <- with(people, mean((cr_allocate(fit, people, 10)$probability - 0.25) * (mu1 - mu0)))
  expect_equal(-diff(predict(fit, people, "value", 10, bootstrap = 0)$estimate) / truth, 1, tolerance = 0.25)
})
