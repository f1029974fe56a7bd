test_that("law A has its known values", {
  truth <- cr_exact(law_a, ~ severity, capacity = 5, cluster_size = 20)
  expect_within(coef(truth), 0.708327224762, 1e-12)
  expect_within(cr_counts(truth)$estimate[c(10, 14, 20) + 1], c(0.027721337625, 0.186906952785, 0.001201197945), 1e-12)
  large <- as.data.frame(cr_exact(law_a, ~ severity, capacity = 0.25))
  expect_equal(unlist(large[c("estimate", "treated", "threshold")], use.names = FALSE), c(0.7125, 0.25, 2))
})

test_that("law B has its value, and the standard error of its true influence function", {
  law_b <- transform(law_a, mu0 = c(0, 2, 4), mu1 = c(4, 6, 8))
  expect_equal(unname(coef(cr_exact(law_b, ~ severity, 0.35))), 4)
  withr::local_seed(1)
  people <- law_b[sample(3, 20000, TRUE, law_b$prob), ]
  people$a <- rbinom(20000, 1, 0.5)
  people$y <- people$mu0 + 4 * people$a + rnorm(20000)
  fit <- as.data.frame(cr_gformula(y ~ severity, "a", people, ~ severity, 0.35, estimator = "aipw", learner = "cells"))
  # Var(m0) is 2.44, and the groups' chances 1, 1/2 and 0 leave noise of 2, 1 and 2.
  expect_equal(fit$std.error, sqrt((2.44 + 0.2 * 2 + 0.3 + 0.5 * 2) / 20000), tolerance = 0.02)
  expect_within(fit$estimate, 4, 4 * fit$std.error)
})

icu_fit <- function(cuts, ...) {
  icu <- read.csv(icu_file())
  icu$band <- cut(icu$sofa_score, cuts)
  model <- 1 - dead90 ~ icu_bed * band + age + male + sepsis_dx + periarrest + weekend + winter + icnarc_score +
    news_score + factor(site)
  cr_gformula(model, "icu_bed", icu, ~ band, trim = 0, seed = 1, ...)
}

test_that("the ICU file has its check values", {
  both <- function(estimator) {
    fit <- function(...) as.data.frame(icu_fit(c(-1, 2, 5, Inf), estimator = estimator, bootstrap = 0, ...))
    rbind(fit(cluster_size = 20, capacity = c(0, 5, 20)), fit(capacity = 0.25))
  }
  expect_within(both("plugin")$estimate, c(0.717900, 0.708030, 0.650536, 0.707955), 1e-6)
  expect_within(both("ipw")$estimate, c(0.700254, 0.706864, 0.642254, 0.707188), 1e-6)
  aipw <- both("aipw")
  expect_within(aipw$estimate, c(0.708365, 0.705064, 0.638913, 0.705171), 1e-6)
  expect_within(aipw$std.error, c(0.007241, 0.004670, 0.008269, 0.004700), 1e-6)
  counts <- cr_counts(icu_fit(c(-1, 2, 5, Inf), cluster_size = 20, capacity = 5, bootstrap = 0))
  expect_within(counts$estimate[counts$count == 14], 0.191900, 1e-6)
})

test_that("a band with four untreated patients, who all died, is counted and reported", {
  said <- warnings_of(fit <- icu_fit(c(-1, 7, 11, Inf), cluster_size = 20, capacity = c(0, 5), bootstrap = 400))
  expect_match(said, "separation in the data")
  expect_match(said, "empty cell")
  incidents <- summary(fit)$incidents[1, ]
  # Four rows all miss a resample with chance exp(-4).
  expect_gt(binom.test(incidents$empty_cell_replicates, 400, exp(-4))$p.value, 0.001)
  expect_gte(incidents$separated_replicates + incidents$empty_cell_replicates, 400)
  expect_true(all(is.finite(confint(fit))))
})

test_that("the ICU file's copied rows draw a warning from flexible learners only", {
  icu <- read.csv(icu_file())
  said <- function(learner) {
    model <- dead90 ~ age + male + icnarc_score + news_score + sofa_score + site
    warnings_of(cr_online(model, "icu_bed", icu, capacity = 0.3, learner = learner, batches = 1, seed = 1))
  }
  expect_match(said("gam"), "copies")
  expect_false(grepl("copies", said("glm")))
  expect_false(grepl("copies", warnings_of(fit_with(learner = "gam"))))
})
