cohort <- cr_simulate(400, seed = 3)
law <- attr(cohort, "law")
best_value <- coef(cr_exact(law, cr_priority(~ I(mu1 - mu0), eligible = ~ mu1 > mu0), c(0.3, 1)))

test_that("the default learners find a rule near the best, and value it", {
  for (using in list(cr_optimal, cr_online)) {
    fit <- quietly(using(adjusted, "icu", cohort, capacity = c(0.3, 1), seed = 1))
    table <- as.data.frame(fit)
    expect_lt(max(abs(table$estimate - best_value) / table$std.error), 3.5)
    law$learned <- predict(fit, law)
    expect_within(coef(cr_exact(law, cr_priority(~ learned, ~ learned > 0), c(0.3, 1))), best_value, 0.01)
    expect_equal(table$treated[1], 0.3)
    expect_equal(table$threshold, c(sort(predict(fit, cohort), decreasing = TRUE)[2400], 0))
  }
})

test_that("the learned effects are the regression of D on `by`", {
  nuisance <- glm_nuisances(survived ~ icu * sofa + age, icu ~ sofa + age, patients)
  d <- with(c(nuisance, patients), {
    mu1 - mu0 + icu * (survived - mu1) / propensity - (1 - icu) * (survived - mu0) / (1 - propensity)
  })
  effects <- function(...) predict(quietly(fit_with(using = cr_optimal, nuisance = nuisance, ...)), patients[9:1, ])
  expect_within(effects(by = ~ poly(age, 2) + band), fitted(lm(d ~ poly(age, 2) + band, patients))[9:1], 1e-10)
  expect_within(effects(by = ~ band, learner = "cells"), ave(d, patients$band)[9:1], 1e-10)
})

test_that("maximize = FALSE mirrors the outcome, and exhaust uses every unit", {
  for (using in list(cr_optimal, cr_online)) {
    table <- function(...) as.data.frame(quietly(fit_with(using = using, regime = NULL, ...)))
    survival <- table()
    death <- table(data = changed(survived = 1 - survived), maximize = FALSE)
    expect_equal(death$estimate, 1 - survival$estimate, tolerance = 1e-6)
    expect_equal(death$threshold, -survival$threshold, tolerance = 1e-6)
    expect_lt(survival$treated[3], 1)
    expect_equal(table(exhaust = TRUE)$treated, c(0, 0.3, 1))
  }
})

test_that("given regimes are valued on the optimal regime's folds", {
  both <- quietly(values_of(using = cr_optimal))
  expect_equal(both[4:6, ], values_of(folds = 5), ignore_attr = TRUE)
})

test_that("cr_optimal() points to cr_online() only when a tie may decide who is treated", {
  withr::local_seed(1)
  data <- data.frame(group = gl(3, 1000), a = rbinom(3000, 1, 0.5), noise = rnorm(3000))
  fit <- function(effects, capacity = 0.5) {
    data$y <- data$noise + data$a * effects[data$group]
    cr_optimal(y ~ group, "a", data, capacity = capacity, learner = "cells")
  }
  expect_message(fit(c(1, 1, 2)), "cr_online", class = "cr_message")
  expect_message(fit(c(0, 1, 2), 0.9), "cr_online", class = "cr_message")
  expect_silent(fit(c(0, 1, 2)))
  expect_silent(cr_optimal(adjusted, "icu", simulated_icu, learner = "glm", seed = 1))
  expect_silent(fit(c(-1, 1, 2)))
})

test_that("predict() refuses what it cannot score, and names the rows", {
  fit <- quietly(fit_with(using = cr_optimal, by = ~ band + age))
  new <- data.frame(age = c(50, 60, 70), band = c("high", "low", "middle"))
  expect_equal(predict(fit, new[2, 2:1]), predict(fit, new)[2])
  expect_refusal(predict(fit, new["age"]), "no column `band`")
  expect_refusal(predict(fit, transform(new, age = c(1, NA, 3))), "`age` in row 2")
  expect_refusal(predict(fit, transform(new, band = c("low", "low", "top"))), "\"top\" in row 3")
  expect_refusal(predict(fit, transform(new, age = "50")), "held numbers in the fit")
  flagged <- quietly(fit_with(using = cr_optimal, data = changed(sepsis = sepsis == 1), by = ~ sepsis:age))
  expect_equal(predict(flagged, patients), predict(flagged, changed(sepsis = sepsis == 1)))
  expect_refusal(predict(flagged, changed(sepsis = sepsis + 1)), "held TRUE or FALSE")
  expect_refusal(predict(fit_with(), new), "no learned regime")
  relative <- quietly(fit_with(using = cr_optimal, by = ~ I(age > median(age))))
  expect_refusal(predict(relative, new), "depends on the other rows")
})

test_that("the online estimate follows its formula", {
  data <- changed(time = seq_along(age))
  nuisance <- glm_nuisances(survived ~ icu * sofa + age, icu ~ sofa + age, data)
  phi0 <- with(c(nuisance, data), mu0 + (1 - icu) * (survived - mu0) / (1 - propensity))
  d <- with(c(nuisance, data), mu1 + icu * (survived - mu1) / propensity) - phi0
  scored <- do.call(rbind, lapply(c(200, 400, 600), function(last) {
    past <- seq_len(last)
    earlier <- by_formula(data$survived[past], data$icu[past], data$band[past], lapply(nuisance, `[`, past), 20, 5)
    r <- earlier$influence - phi0[past] - earlier$q * d[past]
    alike <- match(data$band, data$band[past])
    score <- phi0 + earlier$q[alike] * d + r[alike] - mean(r)
    data.frame(score = score[last + 1:200], s = sd(score[past]) * sqrt(1 - 1 / last))
  }))
  estimate <- weighted.mean(scored$score, 1 / scored$s)
  actual <- values_of(
    using = cr_online, data = data, regime = ~ band, nuisance = nuisance, cluster_size = 20, capacity = 5,
    order = ~ time, burn_in = 200, batches = 3
  )
  expect_equal(actual$estimate, estimate, tolerance = 1e-10)
  realised <- sd((scored$score - estimate) / scored$s)
  expect_equal(actual$std.error, realised * sqrt(600) / sum(1 / scored$s), tolerance = 1e-8)
})

test_that("update() equals one longer run, also after saving, and rescores nothing", {
  online <- function(rows, ...) {
    quietly(fit_with(
      using = cr_online, data = patients[rows, ], by = ~ age + sofa, learner = "gam", order = ~ ward, id = ~ ward,
      burn_in = 200, ...
    ))
  }
  path <- withr::local_tempfile()
  saveRDS(online(1:400, batches = 1), path)
  grown <- quietly(update(update(readRDS(path), patients[401:600, ]), patients[601:800, ]))
  whole <- online(1:800, batches = 3)
  expect_equal(as.data.frame(grown), as.data.frame(whole), tolerance = 1e-10)
  expect_equal(predict(grown, patients), predict(whole, patients))
  expect_identical(head(grown$online$state, length(readRDS(path)$online$state)), readRDS(path)$online$state)
  expect_refusal(update(grown, patients[1:20, ]), "`id` 1, which the fit has already used")
  expect_refusal(update(grown, changed(ward = -ward)), "arrived before")
  expect_refusal(update(grown, changed(ward = ward + 40, icu = icu + 1)), "new value 2")
  expect_refusal(update(fit_with(), patients), "Only a fit from cr_online")
})

test_that("the online estimator copes with a level that earlier rows never showed", {
  data <- changed(site = ifelse(ward > 30, "late", c("a", "b")), time = ward)
  for (learner in c("glm", "gam", "cells")) {
    said <- warnings_of(fit <- fit_with(
      using = cr_online, formula = survived ~ site, data = data, by = ~ site, regime = ~ factor(site), order = ~ time,
      learner = learner
    ))
    expect_match(said, "unseen level")
    expect_true(all(is.finite(confint(fit))))
  }
})

test_that("a burn-in with one arm only is refused", {
  expect_refusal(fit_with(using = cr_online, order = ~ icu), "nobody treated")
})
