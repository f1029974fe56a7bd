colon_values <- function(formula, ...) arm_values(formula = formula, treatment = "rx", data = colon_trial(), ...)

test_that("the colon trial gives Kaplan-Meier's, Greenwood's and Cox's values", {
  # Every standard error in the package has the usual factor for a sample variance.
  plain <- sqrt(618 / 619)
  survival <- colon_values(Surv(time, status) ~ 1, learner = "cells", folds = 1, horizon = 2200)
  expect_within(survival$estimate, c(0.485376959, 0.602415210), 1e-9)
  expect_within(plain * survival$std.error, c(0.028549, 0.028498), 1e-6)
  mean <- colon_values(Surv(time, status) ~ 1, learner = "cells", folds = 1, horizon = cr_horizon(2200, "rmst"))
  expect_within(mean$estimate, c(1527.893771, 1682.761294), 1e-6)
  expect_within(plain * mean$std.error, c(42.592, 42.091), 1e-3)
  cox <- colon_values(Surv(time, status) ~ rx + age + sex + node4, estimator = "plugin", bootstrap = 0, horizon = 2200)
  expect_within(cox$estimate, c(0.482762129, 0.602126658), 1e-9)
})

test_that("every estimator with cells is Aalen-Johansen, with weights, zero times and heavy ties", {
  skip_if_not_installed("survival")
  data <- transform(timed, time = floor(4 * time), w = 1 + 3 * (x > 0))
  curves <- summary(survival::survfit(survival::Surv(time, cause) ~ a, data, weights = w), times = 5)$pstate
  for (estimator in c("plugin", "ipw", "aipw", "tmle")) {
    value <- function(...) {
      arm_values(
        formula = Surv(time, cause) ~ 1, data = data, weights = ~ w, learner = "cells", folds = 1,
        estimator = estimator, bootstrap = 0, horizon = cr_horizon(5, ...)
      )$estimate
    }
    expect_within(c(value(), value("risk", "relapse"), value("risk", "death")), c(curves), 1e-10)
  }
})

test_that("with nobody censored before the horizon, cells give the binary analysis", {
  data <- transform(timed, time = ifelse(status == 0, 1, time), band = cut(x, c(-Inf, 0, Inf)))
  data$survived <- data$time > 1 | data$status == 0
  for (estimator in c("plugin", "ipw", "aipw", "tmle")) {
    same <- list(
      data = data, regime = ~ band, capacity = c(2, 7), cluster_size = 10, learner = "cells", folds = 1,
      estimator = estimator, bootstrap = if (estimator %in% c("plugin", "ipw")) 20 else 0
    )
    censored <- quietly(do.call(fit_timed, c(same, formula = Surv(time, status) ~ band)))
    binary <- quietly(do.call(fit_timed, c(same, list(formula = survived ~ band, horizon = NULL))))
    expect_equal(as.data.frame(censored), as.data.frame(binary), tolerance = 1e-9)
    expect_equal(cr_counts(censored)$conf.low, cr_counts(binary)$conf.low, tolerance = 1e-7)
  }
})

test_that("the plug-in is the mean of coxph()'s curves, however many times there are", {
  skip_if_not_installed("survival")
  data <- transform(draw_timed(1500), w = 1 + z, year = 2000 + x)
  formula <- survival::Surv(time, status) ~ year + I(year^2) + factor(z) + offset(x / 5)
  by_hand <- vapply(0:1, function(arm) {
    model <- survival::coxph(formula, data[data$a == arm, ], weights = w, ties = "breslow", model = TRUE)
    curves <- survival::survfit(model, data, se.fit = FALSE)
    early <- curves$time <= 2
    steps <- rbind(1, curves$surv[early, ])
    c(weighted.mean(steps[nrow(steps), ], data$w), weighted.mean(diff(c(0, curves$time[early], 2)) %*% steps, data$w))
  }, numeric(2))
  for (measure in 1:2) {
    ours <- arm_values(
      formula = formula, data = data, weights = ~ w, estimator = "plugin", bootstrap = 0,
      horizon = cr_horizon(2, c("survival", "rmst")[measure])
    )
    expect_within(ours$estimate, by_hand[measure, ], 1e-6)
  }
})

test_that("values agree with riskRegression::ate() on real data", {
  skip_if_not_installed("riskRegression")
  withr::local_package("survival")
  withr::local_package("prodlim")
  data <- na.omit(with(survival::mgus2, data.frame(
    sex, age, mspike, time = ifelse(pstat == 1, ptime, futime), cause = ifelse(pstat == 1, 1, 2 * death)
  )))
  data$any <- sign(data$cause)
  events <- list(
    coxph(Surv(time, any) ~ sex + age + mspike, data, ties = "breslow", x = TRUE),
    riskRegression::CSC(Hist(time, cause) ~ sex + age + mspike, data, ties = "breslow")
  )
  theirs <- function(event, ...) {
    riskRegression::ate(event, data = data, times = 120, verbose = FALSE, product.limit = FALSE, ...)$meanRisk
  }
  ours <- function(status, ...) {
    arm_values(
      formula = eval(bquote(Surv(time, .(status)) ~ sex + age + mspike)), treatment = "sex", data = data, ...,
      horizon = cr_horizon(120, "risk", 1, ~ sex + age + mspike), bootstrap = 0
    )
  }
  statuses <- list(quote(any), quote(cause))
  for (j in 1:2) {
    expected <- theirs(events[[j]], treatment = "sex", cause = 1, se = FALSE)$estimate
    expect_within(ours(statuses[[j]], estimator = "plugin")$estimate, expected, 1e-5)
  }
  # ate()'s augmentation strays where censoring ties with events, so the months are spread out.
  data$time <- data$time - withr::with_seed(1, runif(nrow(data))) / 2
  robust <- theirs(
    riskRegression::CSC(Hist(time, cause) ~ sex + age + mspike, data, ties = "breslow"),
    treatment = glm(sex ~ age + mspike, binomial, data), cause = 1, estimator = "AIPTW",
    censor = coxph(Surv(time, cause == 0) ~ sex + age + mspike, data, x = TRUE), known.nuisance = TRUE
  )
  expect_within(unlist(ours(statuses[[2]])), c(robust$estimate, robust$se), 2e-4)
})

test_that("AIPW needs either the model of events, or those of treatment and censoring", {
  data <- draw_timed(60000)
  for (measure in c("survival", "rmst", "risk")) {
    errors <- function(covariates, treatment, censoring, estimator = "aipw") {
      formula <- reformulate(covariates, quote(Surv(time, cause)))
      horizon <- cr_horizon(1, measure, if (measure == "risk") "relapse", censoring)
      values <- arm_values(
        formula = formula, treatment = treatment, data = data, horizon = horizon, estimator = estimator, bootstrap = 0
      )
      max(abs(values$estimate - timed_truth(measure)))
    }
    # The standard errors are at most 0.004.
    expect_lt(errors("x", a ~ z, ~ z), 0.01)
    expect_lt(errors("z", a ~ x, ~ x), 0.01)
    expect_lt(errors("z", a ~ x, ~ x, "ipw"), 0.01)
    expect_gt(errors("z", a ~ z, ~ z), 0.02)
  }
})

test_that("censoring in a few large batches is weighted for without bias", {
  data <- withr::with_seed(1, {
    x <- rbinom(1e5, 1, 0.5)
    event <- rexp(1e5, c(0.05, 0.5)[x + 1])
    lost <- 1 + rgeom(1e5, c(0.1, 0.6)[x + 1])
    data.frame(x, a = 0:1, time = pmin(event, lost), status = event < lost)
  })
  horizon <- cr_horizon(2.5, censoring = ~ x)
  values <- arm_values(formula = Surv(time, status) ~ 1, data = data, horizon = horizon)
  expect_within(mean(values$estimate), mean(exp(-2.5 * c(0.05, 0.5))), 0.006)
})

test_that("the stack finds hazards that cross, where Cox's model cannot", {
  # Those with x = 1 die fast until 0.5, and slowly afterwards.
  data <- withr::with_seed(1, {
    x <- rbinom(8000, 1, 0.5)
    early <- rexp(8000, c(0.2, 1.6)[x + 1])
    event <- ifelse(early < 0.5, early, 0.5 + rexp(8000, c(1, 0.1)[x + 1]))
    lost <- runif(8000, 0, 6)
    data.frame(x, a = 0:1, time = pmin(event, lost), status = event < lost)
  })
  truth <- exp(-0.5 * c(0.2, 1.6) - 1.5 * c(1, 0.1))
  modelled <- function(learner, x) {
    fit <- fit_timed(formula = Surv(time, status) ~ x, data = data, horizon = 2, learner = learner, folds = 2)
    mean(predict(fit, data.frame(x), "value", 0:1, bootstrap = 0)$estimate)
  }
  expect_within(c(modelled("stack", 0), modelled("stack", 1)), truth, 0.03)
  expect_gt(abs(modelled("glm", 0) - truth[1]), 0.05)
})

test_that("flexible learners and R functions recover each measure", {
  data <- draw_timed(50000)
  seen <- NULL
  logistic <- function(x, y, newx, weights) {
    seen <<- union(seen, names(x))
    predict(suppressWarnings(glm(y ~ ., quasibinomial, x, weights)), newx, type = "response")
  }
  for (learner in list("gam", "boost", logistic)) {
    for (measure in c("rmst", "risk")) {
      # The plug-in, since nothing then makes up for a poor hazard.
      values <- arm_values(
        formula = Surv(time, cause) ~ x, data = data, learner = list(outcome = learner), estimator = "plugin",
        folds = 1, bootstrap = 0, horizon = cr_horizon(1, measure, if (measure == "risk") "relapse")
      )
      expect_within(values$estimate, timed_truth(measure), 0.015)
    }
  }
  expect_equal(seen, c("x", "period"))
  expect_within(
    arm_values(learner = logistic, weights = ~ I(1 + z))$estimate, arm_values(weights = ~ I(1 + z))$estimate, 0.02
  )
  heedless <- function(x, y, newx, weights) logistic(x, y, newx, rep(1, length(y)))
  expect_refusal(fit_timed(learner = list(censoring = heedless), weights = ~ I(1 + z)), "censoring learner .* ignores")
})

test_that("a lower risk is better unless maximize says otherwise", {
  learned <- function(...) {
    quietly(fit_timed(using = cr_optimal, data = draw_timed(3000), horizon = cr_horizon(1, "risk"), ...))
  }
  lower <- learned()
  expect_match(printed(lower), "a lower risk of status = 1 by 1 counts as better")
  expect_gt(as.data.frame(lower)$treated[2], 0.9)
  expect_lt(as.data.frame(learned(maximize = TRUE))$treated[2], 0.1)
  expect_match(cr_capacity(fit_timed(horizon = cr_horizon(1, "risk")), 0.4)$goal, "at most")
  cured <- changed(cured = status, data = timed)
  expect_match(
    warnings_of(fit_timed(using = cr_optimal, formula = Surv(time, cured) ~ x, data = cured)),
    "cured = 1 looks good. If it is, set `maximize = FALSE`"
  )
})

test_that("every question can be put to a saved fit", {
  data <- transform(timed, ward = rep(1:60, 10))
  regimes <- list(sickest = ~ x, mixed = cr_mixture(list(~ z, cr_lottery())))
  file <- withr::local_tempfile()
  saveRDS(file = file, quietly(fit_timed(
    using = cr_optimal, data = data, regime = regimes, capacity = 1:2, cluster_size = 4, id = ~ ward,
    formula = Surv(time, cause) ~ x + z, horizon = cr_horizon(1, "risk", "death")
  )))
  fit <- readRDS(file)
  table <- as.data.frame(fit)
  counts <- cr_counts(fit, bootstrap = 20)
  expect_within(summary(counts)$mean, 4 * table$estimate, 1e-6)
  expect_match(printed(counts), "death by 1")
  deaths <- cr_expect(fit, function(cells) sum(cells["1", , ]), capacity = 1, bootstrap = 0)
  expect_within(deaths$estimate[2:3], 4 * table$estimate[c(3, 5)], 0.02)
  expect_equal(cr_contrast(fit, "regimes", "sickest")$estimate[1:2], table$estimate[1:2] - table$estimate[3:4])
  tonight <- data.frame(x = c(-2, 0, 1), z = 0)
  first <- which.min(predict(fit, tonight))
  expect_equal(cr_allocate(fit, tonight, 1)$probability[first], 1)
  expect_match(plot(fit)$labels$y, "Risk of death by 1")
  expect_refusal(cr_counts(fit_timed(horizon = cr_horizon(1, "rmst"), cluster_size = 4)), "length of time")
})

test_that("update() reads a batch as the fit read its data", {
  data <- transform(timed, day = seq_along(x), coded = status + 1, hours = as.difftime(24 * time, units = "hours"))
  early <- data[1:500, ]
  late <- data[501:600, ]
  online <- function(formula, ...) fit_timed(using = cr_online, formula = formula, data = early, order = ~ day, ...)
  # Surv() would take a batch with only 1s for one of events.
  expected <- quietly(update(online(Surv(time, status) ~ x), late[late$status == 0, ]))
  late$hours <- as.difftime(late$time, units = "days")
  grown <- quietly(update(online(Surv(hours, coded) ~ x, horizon = 24), late[late$status == 0, ]))
  expect_equal(coef(grown), coef(expected))
  expect_refusal(update(grown, transform(late, coded = 0, day = day + 100)), "new value 0")
})

test_that("follow-up is shown, and poor follow-up is warned of", {
  trial <- colon_trial()
  fit <- function(horizon) {
    fit_timed(formula = Surv(time, status) ~ 1, treatment = "rx", data = trial, horizon = horizon, folds = 1)
  }
  shown <- attr(cr_diagnose(fit(2200)), "follow_up")
  expect_equal(shown$followed, with(trial, tabulate(rx[time > 2200 | time == 2200 & status == 0])))
  reverse <- survival::survfit(survival::Surv(time + (1 - status) / 2, 1 - status) ~ rx, trial)
  expect_within(shown$least_chance, summary(reverse, times = 2200)$surv, 1e-9)
  expect_match(printed(cr_diagnose(fit(2200))), "least_chance")
  expect_equal(warnings_of(fit(2200)), "")
  expect_match(warnings_of(fit(3000)), "Follow-up is poor: only [0-9] of the untreated")
  brief <- transform(timed, time = ifelse(z == 1, pmin(time, 0.3), time), status = status * (z == 0 | time < 0.3))
  for (learner in c("glm", "gam")) {
    expect_match(warnings_of(fit_timed(data = brief, learner = learner)), "of people had under a 10% chance")
  }
  tied <- list(data = transform(timed, time = ceiling(time)), horizon = 2, bootstrap = 0)
  expect_match(warnings_of(do.call(fit_timed, c(tied, estimator = "plugin"))), "So many events share a time")
})
