ward <- fit_with(cluster_size = 20, capacity = c(0, 5), estimator = "plugin", bootstrap = 200)

test_that("counts sum to one, and have the value as their mean", {
  counts <- cr_counts(ward)
  expect_named(counts, c("regime", "capacity", "count", "estimate", "conf.low", "conf.high"))
  expect_within(tapply(counts$estimate, counts$capacity, sum), c(1, 1), 1e-12)
  expect_within(tapply(counts$estimate * counts$count, counts$capacity, sum), 20 * coef(ward), 1e-10)
  expect_within(summary(counts)$mean, 20 * coef(ward), 1e-10)
})

test_that("with no units the count is binomial, in the estimate and in each replicate", {
  risk <- coef(ward)[[1]]
  expect_within(cr_counts(ward, 0)$estimate, dbinom(0:20, 20, risk), 1e-12)
  expect_within(cr_counts(ward, 0, tail = "at_most")$estimate, pbinom(0:20, 20, risk), 1e-12)
  enough <- cr_counts(ward, 0, tail = "at_least")[13, ]
  expect_within(
    c(enough$estimate, enough$conf.low, enough$conf.high),
    pbinom(11, 20, c(risk, confint(ward)[1, ]), lower.tail = FALSE), 1e-5
  )
  expect_equal(
    unlist(summary(cr_counts(ward, 0))[c("sd", "q05", "q95")], use.names = FALSE),
    c(sqrt(20 * risk * (1 - risk)), qbinom(c(0.05, 0.95), 20, risk))
  )
})

test_that("a lottery's count is a sum of two binomials in a cluster of 1,000", {
  counts <- cr_counts(cr_exact(law_a, cr_lottery(), 300, 1000))
  risks <- colSums(law_a$prob * law_a[c("mu0", "mu1")])
  expected <- convolve(dbinom(0:700, 700, risks[1]), rev(dbinom(0:300, 300, risks[2])), type = "open")
  expect_within(counts$estimate, expected, 1e-11)
})

test_that("counts from a doubly robust fit have its value as their mean, and its interval", {
  for (using in list(cr_gformula, cr_optimal)) {
    fit <- quietly(fit_with(using = using, formula = survived ~ sofa, cluster_size = 20, capacity = c(0, 5)))
    expect_within(summary(quietly(cr_counts(fit, bootstrap = 0)))$mean, 20 * coef(fit), 1e-8)
    enough <- quietly(cr_counts(fit, 0, tail = "at_least", bootstrap = 2000))[13, ]
    limits <- pbinom(11, 20, confint(fit)[1, ], lower.tail = FALSE)
    expect_within(c(enough$conf.low, enough$conf.high), limits, 0.02)
  }
})

test_that("counts need a finite cluster and a binary outcome", {
  expect_refusal(cr_counts(fit_with()), "finite cluster")
  expect_refusal(cr_counts(fit_with(formula = age ~ sofa, cluster_size = 5, capacity = 1)), "binary outcome")
  expect_refusal(cr_counts(ward, 21), "above the `cluster_size`")
})
