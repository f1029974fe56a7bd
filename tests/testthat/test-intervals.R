test_that("unequal ids get the leave-one-out variance, and their effective number's t", {
  data <- changed(site = pmax(ward, 20))
  left_out <- vapply(unique(data$site), function(site) mean(data$survived[data$site != site]), 0)
  error <- sqrt(20 / 21 * sum((left_out - mean(data$survived))^2))
  effective <- 800^2 / sum(table(data$site)^2)
  # With these nuisances every row's score is its outcome.
  exact <- list(mu0 = 10 * data$survived, mu1 = 10 * data$survived, propensity = rep(0.5, 800))
  said <- warnings_of(fit <- fit_with(
    formula = I(10 * survived) ~ 1, data = data, id = ~ site, nuisance = exact, capacity = 0
  ))
  expect_match(said, paste("only", signif(effective, 2), "values of `id` in effect, of the 21"))
  expect_equal(as.data.frame(fit)$std.error, 10 * error)
  expect_equal(confint(fit)[[2]] - coef(fit)[[1]], 10 * error * qt(0.975, effective - 1), tolerance = 1e-5)
})

test_that("the bootstrap and the online estimator allow for a dominant id too", {
  withr::local_seed(1)
  data <- data.frame(id = rep(1:30, c(600, rep(20, 29))), a = 0:1)
  data$y <- (data$id == 1) + rnorm(1180, 0, 0.1)
  left_out <- vapply(1:30, function(id) with(data[data$id != id, ], mean(y[a == 0])), 0)
  jackknife <- sqrt(29 / 30 * sum((left_out - mean(data$y[data$a == 0]))^2))
  value <- function(using, ...) {
    as.data.frame(quietly(using(y ~ 1, "a", data, regime = cr_lottery(), capacity = 0, id = ~ id, ...)))
  }
  for (fit in list(value(cr_gformula), value(cr_gformula, estimator = "ipw"))) {
    expect_equal(fit$std.error / jackknife, 1, tolerance = 0.15)
    expect_gt(fit$conf.high - fit$estimate, 3 * fit$std.error)
  }
  # The large id arrives last and is scored, with the 280 rows after the burn-in.
  online <- value(cr_online, learner = "glm", order = ~ I(-id), burn_in = 300)
  expect_equal(online$std.error / (600 / 880), 1, tolerance = 0.15)
})

test_that("a few huge weights count as few rows", {
  said <- warnings_of(fit <- fit_with(data = changed(w = rep(c(500, 1), c(3, 797))), weights = ~ w))
  expect_match(said, "800 rows count as only 3")
  expect_equal(generics::glance(fit)$df.residual, (3 * 500^2 + 797)^2 / (3 * 500^4 + 797) - 1, tolerance = 1e-6)
})

test_that("a rare outcome has Wilson's limits, within 0 and 1, and a warning", {
  data <- data.frame(a = 0:1, y = rep(c(1, 0), c(4, 396)))
  said <- warnings_of(fit <- cr_gformula(y ~ 1, "a", data, cr_lottery(), 0, estimator = "aipw"))
  expect_match(said, "few events: only 2 of the untreated have y = 1")
  wilson <- suppressWarnings(prop.test(2, 200, correct = FALSE))$conf.int
  expect_within(confint(fit)[1, ], as.vector(wilson), 1e-4)
  rare <- changed(survived = as.numeric(seq_along(age) %% 90 != 0))
  for (how in list(list(estimator = "tmle"), list(estimator = "ipw", bootstrap = 50), list(using = cr_online))) {
    fit <- quietly(do.call(fit_with, c(how, list(data = rare))))
    limits <- cbind(confint(fit), confint(fit, simultaneous = TRUE))
    expect_true(all(limits >= 0 & limits <= 1))
    expect_equal(unname(limits[, 2]), as.data.frame(fit)$conf.high)
  }
})

test_that("cr_expect() is doubly robust for a question about groups", {
  withr::local_seed(1)
  data <- data.frame(band = gl(3, 1, 12000), male = rbinom(12000, 1, 0.5))
  data$a <- rbinom(12000, 1, 0.3 + 0.2 * data$male)
  data$y <- rbinom(12000, 1, 0.6 + 0.1 * data$a - 0.2 * data$male)
  more_men_die <- function(table) sum(table["0", , "1"]) - sum(table["0", , "0"])
  for (how in list(list(estimator = "aipw"), list(estimator = "tmle"), list(using = cr_online, repeats = 1))) {
    fit <- do.call(fit_with, c(how, list(
      formula = y ~ band, treatment = a ~ band + male, data = data, regime = ~ band, capacity = 1, cluster_size = 3
    )))
    answer <- cr_expect(fit, more_men_die, by = ~ male, bootstrap = 50)
    expect_within(answer$estimate, 3 * 0.5 * 0.2, 3.5 * answer$std.error)
    expect_lt(answer$std.error, 0.03)
  }
})

test_that("update() refuses rows that it has, and takes new rows that merely look alike", {
  withr::local_seed(1)
  fine <- transform(simulated_icu, lab = rnorm(2000))
  for (formula in list(survived ~ band, adjusted, survived ~ band + lab)) {
    fit <- quietly(fit_with(using = cr_online, formula = formula, data = fine[1:800, ], regime = ~ band, repeats = 2))
    for (rows in list(1:800, sample(800), 601:1000, 1:2000)) {
      expect_refusal(update(fit, fine[rows, ]), "repeats rows that the fit already has")
    }
    later <- fine[801:2000, ]
    for (new in list(later, later[order(later$band, later$icu, later$survived), ], later[later$band == "middle", ])) {
      expect_equal(nobs(quietly(update(fit, new))), 800 + nrow(new))
    }
  }
  expect_match(warnings_of(update(fit, fine[800:1200, ])), "row 1 just as the fit already has")
})

test_that("a few hospitals count as fewer if their patients differ, in a fit and in its questions", {
  set.seed(1)
  hospital <- rep(1:12, each = 50)
  alike <- data.frame(hospital, beds = hospital, x = rnorm(600), a = rbinom(600, 1, 0.5), y = rnorm(600))
  value <- function(data) {
    quietly(cr_gformula(y ~ x + beds, "a", data, ~ x, 0.3, estimator = "aipw", id = ~ hospital))
  }
  expect_equal(df.residual(value(alike)), 11)
  unlike <- transform(alike, x = replace(x + hospital / 5, 1, 9999))
  squares <- anova(lm(rank(x) ~ factor(hospital), unlike))[["Mean Sq"]]
  correlation <- (squares[1] - squares[2]) / (squares[1] + 49 * squares[2])
  fit <- value(unlike)
  expect_equal(df.residual(fit), 11 / (1 + 4 * correlation))
  everyone <- subset(as.data.frame(quietly(cr_groups(fit, ~ 1))), measure == "outcome")
  expect_equal(everyone$conf.low, as.data.frame(fit)$conf.low)
})

test_that("a fit and its questions stop counting hospitals as few at the same number", {
  set.seed(1)
  for (count in 30:31) {
    hospital <- rep(seq_len(count), each = 20)
    rows <- length(hospital)
    data <- data.frame(hospital, x = rnorm(rows) + hospital / 5, a = rbinom(rows, 1, 0.5), y = rnorm(rows))
    fit <- quietly(cr_gformula(y ~ x, "a", data, ~ x, 0.3, estimator = "aipw", id = ~ hospital))
    expect_equal(df.residual(fit), if (count == 30) 29 / 3 else 30)
    everyone <- subset(as.data.frame(quietly(cr_groups(fit, ~ 1))), measure == "outcome")
    expect_equal(everyone$conf.low, as.data.frame(fit)$conf.low)
  }
})
