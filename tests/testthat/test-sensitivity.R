rules <- list(sickest = ~ sofa, lottery = cr_lottery())

test_that("the bounds and the tipping point of a known law are matched", {
  cells <- merge(cbind(law_a, e = c(0.6, 0.4, 0.25)), expand.grid(a = 0:1, y = 0:1))
  people <- with(cells, round(4000 * prob * dbinom(a, 1, e) * dbinom(y, 1, ifelse(a == 1, mu1, mu0))))
  data <- cells[rep(seq_along(people), people), ]
  fit <- cr_gformula(y ~ severity, "a", data, list(~ severity, cr_lottery()), 5, 20, bootstrap = 0, learner = "cells")
  expect_within(unlist(cr_sensitivity(fit, 2)[1, c("lower", "upper")]), c(0.622146411, 0.761820048), 1e-9)
  gain <- cr_sensitivity(fit, 2, reference = "lottery")
  expect_named(gain, c("regime", "capacity", "gamma", "lower", "upper", "conf.low", "conf.high"))
  expect_within(c(gain$lower, gain$upper), c(-0.001465234, 0.107275443), 1e-9)
  expect_within(summary(gain)$gamma, 1.97243, 1e-5)
  expect_within(cr_sensitivity(fit, summary(gain)$conf.gamma, reference = "lottery")$conf.low, 0, 1e-7)
})

test_that("a gamma of 1 gives the AIPW estimates and intervals", {
  fits <- quietly(list(
    fit_with(regime = rules, id = ~ ward), fit_with(using = cr_optimal, regime = rules, cluster_size = 5, capacity = 2),
    fit_with(formula = I(survived + age / 9) ~ sofa, regime = rules, weights = ~ age),
    fit_timed(regime = list(~ x, lottery = cr_lottery()), capacity = 0.4),
    fit_timed(regime = list(~ x, lottery = cr_lottery()), capacity = 0.4, horizon = cr_horizon(1, "rmst"))
  ))
  for (fit in fits) {
    tables <- list(tidy(fit), cr_contrast(fit, reference = "lottery"), cr_contrast(fit, "observed"))
    for (j in 1:3) {
      bounds <- quietly(cr_sensitivity(fit, 1, reference = list(NULL, "lottery", "observed")[[j]]))
      expected <- tables[[j]][c("estimate", "estimate", "conf.low", "conf.high")]
      expect_within(unlist(bounds[4:7]), unlist(expected), 1e-8)
    }
  }
})

test_that("a continuous outcome's bounds are sharp when its spread varies", {
  data <- withr::with_seed(1, {
    people <- data.frame(x = runif(20000), a = rbinom(20000, 1, 0.4))
    transform(people, y = x + (0.2 + 2 * (x - 0.5)^2) * rnorm(20000))
  })
  bounds <- cr_sensitivity(cr_gformula(y ~ x, "a", data, cr_lottery(), 1, estimator = "aipw"), 3)
  # For a normal law, the worst case moves the unseen 60% by (gamma - 1 / gamma) times the density at Q.
  expect_within((bounds$upper - bounds$lower) / 2, 0.6 * (0.2 + 2 / 12) * (3 - 1 / 3) * dnorm(qnorm(0.75)), 0.004)
})

test_that("censoring does not move the bounds", {
  data <- withr::with_seed(1, {
    people <- data.frame(x = rbinom(40000, 1, 0.5), a = 0:1)
    people <- transform(people, event = rexp(40000, 0.5 + x), lost = rexp(40000, 0.3 + x))
    transform(people, time = pmin(event, lost), status = event < lost)
  })
  for (measure in c("survival", "rmst")) {
    data$y <- if (measure == "rmst") pmin(data$event, 1.5) else data$event > 1.5
    bounds <- function(...) unlist(cr_sensitivity(fit_timed(data = data, capacity = 0.5, folds = 1, ...), 2)[4:5])
    expected <- bounds(formula = y ~ x, horizon = NULL, learner = "cells")
    for (learner in c("cells", "glm")) {
      censored <- bounds(formula = Surv(time, status) ~ x, horizon = cr_horizon(1.5, measure), learner = learner)
      expect_within(censored, expected, 0.01)
    }
  }
})

test_that("a covariate's strength is how far leaving it out moves the odds", {
  bounds <- cr_sensitivity(fit_with(regime = rules, capacity = 0.3), reference = "lottery")
  odds <- function(...) predict(glm(reformulate(c(...), "icu"), binomial, patients))
  moved <- abs(odds("age", "sofa", "sepsis") - odds("age", "sepsis"))
  strength <- attr(summary(bounds), "strength")
  expect_equal(strength$covariate[1], "sofa")
  expect_equal(strength$gamma[1], exp(quantile(moved, 0.95, type = 6, names = FALSE)), tolerance = 1e-6)
  expect_match(printed(bounds), "\"sickest\" and \"lottery\".*strongest of the recorded covariates")
  expect_true(all(diff(bounds$lower) < 0 & diff(bounds$upper) > 0))
})

test_that("bad input is refused", {
  fit <- fit_with()
  for (gamma in list(0.5, NA, "2", Inf, numeric())) expect_refusal(cr_sensitivity(fit, gamma), "`gamma` must be")
  expect_refusal(cr_sensitivity(fit, 2, reference = "lottery"), "`reference` must be one of")
  expect_refusal(cr_sensitivity(fit, 2, reference = "rule"), "no other regime")
  expect_refusal(cr_sensitivity(fit_with(keep_data = FALSE), 2), "keep_data = TRUE")
  expect_refusal(cr_sensitivity(cr_exact(law_a, ~ severity), 2), "known law")
})
