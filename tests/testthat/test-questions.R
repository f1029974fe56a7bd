regimes <- list(sickest = ~ band, oldest = ~ age)
nuisance <- glm_nuisances(survived ~ icu * band + age, icu ~ band + age, patients)
fit <- fit_with(regime = regimes, nuisance = nuisance, cluster_size = 10, capacity = c(4, 3, 5), trim = 0)
direct <- function(score, k) by_formula(patients$survived, patients$icu, score, nuisance, 10, k)

test_that("contrasts are paired through the influence function", {
  paired <- function(first, second) c(first$aipw - second$aipw, sd(first$influence - second$influence) / sqrt(800))
  row_of <- function(table) unlist(table[table$regime == "sickest" & table$capacity == 4, 5:6], use.names = FALSE)
  four <- direct(patients$band, 4)
  expect_equal(row_of(cr_contrast(fit, "capacities")), paired(four, direct(patients$band, 3)))
  expect_equal(row_of(cr_contrast(fit, reference = 5)), paired(four, direct(patients$band, 5)))
  expect_equal(row_of(cr_contrast(fit)), paired(four, direct(patients$age, 4)))
  observed <- list(aipw = mean(patients$survived), influence = patients$survived)
  expect_equal(row_of(cr_contrast(fit, "observed")), paired(four, observed))
})

test_that("every kind of fit has contrasts, in which equal regimes differ by nothing", {
  same <- list(a = ~ sofa, b = ~ I(2 * sofa))
  fits <- quietly(list(
    fit_with(regime = same, estimator = "ipw", bootstrap = 50), fit_with(regime = same, estimator = "tmle"),
    fit_with(regime = same, using = cr_optimal), fit_with(regime = same, using = cr_online)
  ))
  for (each in fits) {
    contrast <- cr_contrast(each, simultaneous = TRUE)
    expect_within(unlist(contrast[contrast$regime == "a", 5:8]), numeric(12), 1e-8)
    expect_true(all(cr_contrast(each, "observed")$std.error > 0))
  }
  everyone <- cr_contrast(fit_with(regime = list(~ sofa, cr_lottery()), cluster_size = 20, capacity = 20))
  expect_identical(c(everyone$conf.low, everyone$conf.high), c(0, 0))
  expect_match(printed(everyone), "difference from lottery")
  expect_refusal(cr_contrast(fit, reference = "nobody"), "`reference` must be one of")
  expect_refusal(cr_contrast(fit_with(capacity = 0.5)), "no two capacities")
})

test_that("a band lies between the pointwise and Bonferroni intervals", {
  curve <- fit_with(capacity = 0:20 / 20)
  width <- function(...) unname(confint(curve, ...) %*% c(-1, 1))
  expect_true(all(width(simultaneous = TRUE) > 1.05 * width()))
  expect_true(all(width(simultaneous = TRUE) < width(level = 1 - 0.05 / 21)))
  expect_equal(plot(curve, simultaneous = TRUE)$data$conf.low, unname(confint(curve, simultaneous = TRUE)[, 1]))
})

test_that("cr_capacity() finds the first capacity that reaches the target", {
  truth <- cr_exact(law_a, ~ severity, cluster_size = 20)
  expect_equal(unlist(cr_capacity(truth, 0.708)[3:5], use.names = FALSE), c(5, 5, 5))
  expect_equal(cr_capacity(truth, 0.9)$capacity, Inf)
  curve <- fit_with(cluster_size = 20, capacity = 20:0)
  table <- as.data.frame(curve)
  least <- cr_capacity(curve, 0.7)
  expect_equal(least$capacity, min(table$capacity[table$estimate >= 0.7]))
  expect_equal(least$conf.low, min(table$capacity[table$conf.high >= 0.7]))
  expect_equal(least$conf.high, min(Inf, table$capacity[confint(curve, simultaneous = TRUE)[, 1] >= 0.7]))
  deaths <- fit_with(data = changed(survived = 1 - survived), cluster_size = 20, capacity = 20:0)
  expect_equal(cr_capacity(deaths, 0.3, maximize = FALSE)[3:5], least[3:5])
})

test_that("diagnostics follow their definitions", {
  nuisance$propensity[patients$band == "low"] <- 0.02
  said <- warnings_of(risky <- fit_with(regime = ~ band, nuisance = nuisance, cluster_size = 10, capacity = 9))
  expect_match(said, "Positivity is poor")
  q <- direct(patients$band, 9)$q
  weight <- ifelse(patients$icu == 1, q / nuisance$propensity, (1 - q) / (1 - nuisance$propensity))
  expect_equal(cr_diagnose(risky)$unsupported, mean(q * (patients$band == "low")))
  expect_equal(cr_diagnose(risky)$effective_size, sum(weight)^2 / sum(weight^2))
})

test_that("every estimator warns or refuses when one group took all the units", {
  data <- changed(icu = sepsis)
  for (using in list(cr_gformula, cr_optimal, cr_online)) {
    run <- function(learner) {
      fit_with(using = using, formula = survived ~ sepsis, data = data, regime = cr_lottery(), learner = learner)
    }
    expect_refusal(run("cells"), "needs the cell")
    for (learner in c("glm", "gam", "stack")) expect_match(warnings_of(run(learner)), "Positivity is poor")
  }
})

test_that("simulated wards spend their beds, and follow their law", {
  cohort <- cr_simulate(3000, shock = 0.8, seed = 1)
  expect_equal(tapply(cohort$icu, cohort$ward, sum), tapply(cohort$beds, cohort$ward, mean), ignore_attr = TRUE)
  law <- attr(cohort, "law")
  expect_within(mean(cohort$sofa), sum(law$prob * law$sofa), 0.04)
  people <- merge(cohort, law)
  luck <- tapply(people$survived - ifelse(people$icu == 1, people$mu1, people$mu0), people$ward, mean)
  expect_within(mean(luck), 0, 4 * sd(luck) / sqrt(3000))
  expect_gt(var(luck), 1.3 * 0.25 / 20)
  expect_equal(cr_simulate(100, seed = 1), simulated_icu)
})
