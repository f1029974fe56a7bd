# Each of many covariates confounds a little, and two of them decide the effect.
wide <- withr::with_seed(1, {
  x <- matrix(rnorm(3000 * 250), 3000)
  burden <- rowSums(x) / sqrt(250)
  a <- rbinom(3000, 1, plogis(burden / 2))
  data.frame(x, a, y = burden + a * (x[, 240] + (x[, 7] > 0)) + rnorm(3000, sd = 0.5))
})

test_that("the default takes hundreds of covariates, adjusts for them all, and finds who gains", {
  fit <- quietly(cr_optimal(y ~ . - a, "a", wide[1:2500, ], NULL, 0:1, regime = cr_lottery(), repeats = 1, seed = 1))
  average <- tidy(cr_contrast(fit, "capacities"))[2, ]
  expect_lt(abs(average$estimate - 0.5), 3 * average$std.error)
  expect_gt(diff(tapply(wide$y, wide$a, mean)) - 0.5, 6 * average$std.error)
  new <- wide[2501:3000, ]
  expect_gt(cor(predict(unserialize(serialize(fit, NULL)), new), new$X240 + (new$X7 > 0)), 0.95)
  expect_equal(summary(fit)$importance$covariate[1:2], c("X240", "X7"))
})
