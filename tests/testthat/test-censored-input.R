test_that("a status and times mean the same however they are kept", {
  expected <- arm_values()
  data <- changed(
    coded = status + 1, died = status == 1, text = c("No", "yes ")[status + 1], start = as.Date("2020-01-01"),
    state = factor(status, 0:1, c("alive", "dead")), mins = as.difftime(60 * time, units = "mins"), data = timed
  )
  outcomes <- expression(
    Surv(time, coded), Surv(time, died), Surv(time, text), Surv(time, state), Surv(time, cause),
    Surv(event = coded == 2, time = time, type = "right"), Surv(time + 5, status, origin = 5),
    Surv(time, status, type = "mstate"), survival::Surv(time, status)
  )
  for (outcome in outcomes) {
    expect_equal(arm_values(formula = reformulate(c("x", "z"), outcome), data = data), expected)
  }
  for (horizon in list(60, as.difftime(1, units = "hours"))) {
    expect_equal(arm_values(formula = Surv(mins, status) ~ x + z, data = data, horizon = horizon), expected)
  }
  in_minutes <- fit_timed(formula = Surv(mins, state) ~ x, data = data, horizon = 60)
  expect_match(printed(in_minutes), "past 60 mins.*until dead")
  expect_equal(arm_values(formula = Surv(time, status) ~ . - a, data = timed[1:5]), expected)
  expect_equal(arm_values(formula = Surv(time, status) ~ 0 + x + factor(z)), expected)
})

test_that("a column of class Surv is read, with its causes", {
  skip_if_not_installed("survival")
  data <- timed
  data$plain <- survival::Surv(data$time, data$status)
  data$causes <- survival::Surv(data$time, data$cause)
  data$x[3] <- NA
  expect_equal(arm_values(formula = plain ~ x + z, data = data), arm_values(data = data))
  risk <- cr_horizon(1, "risk", "death")
  expect_equal(
    arm_values(formula = causes ~ x, data = data, horizon = risk),
    arm_values(formula = Surv(time, as.integer(cause) - 1) ~ x, data = data, horizon = cr_horizon(1, "risk", 2))
  )
  fit <- quietly(fit_timed(using = cr_online, formula = causes ~ x, data = data[1:500, ], horizon = risk))
  late <- data[501:600, ]
  expect_equal(nobs(quietly(update(fit, late))), 599)
  late$causes <- survival::Surv(late$time, factor(late$cause, c("censored", "death", "relapse")))
  expect_refusal(update(fit, late), "status relapse death")
  data$spells <- survival::Surv(0 * data$time, data$time, data$status)
  expect_refusal(fit_timed(formula = spells ~ x, data = data), "start-stop")
})

test_that("someone censored at the horizon is a survivor, and an event at it is an event", {
  data <- data.frame(a = rep(0:1, each = 4), time = c(0, 0.1 + 0.2, 0.3, 0.3), status = c(1, 1, 0, 0))
  values <- arm_values(formula = Surv(time, status) ~ 1, data = data, learner = "cells", folds = 1, horizon = 0.3)
  expect_equal(values$estimate, c(0.5, 0.5))
})

test_that("bad input is refused by its cause", {
  refused <- function(outcome, pattern, ..., covariates = "x") {
    expect_refusal(fit_timed(formula = reformulate(covariates, substitute(outcome)), ...), pattern)
  }
  refused(Surv(time, status), "needs a `horizon`.*`horizon = 1[.][0-9]`", horizon = NULL)
  refused(status, "`horizon` needs a censored outcome")
  refused(Surv(time, status), "past the last follow-up", horizon = 1000)
  brief <- changed(time = pmin(time, 3 - 2.5 * a), data = timed)
  refused(Surv(time, status), "past the last follow-up of the treated, at 0.5", data = brief)
  refused(Surv(replace(time, 7, -1), status), "negative in row 7")
  refused(Surv(0 * time, time, status), "start-stop")
  refused(Surv(time, time + 1, type = "interval2"), "interval-censored")
  refused(Surv(time, status, type = "left"), "left-censored")
  refused(Surv(as.Date("2020-01-01") + time, status), "is a date")
  refused(Surv(status == 1, time), "come first")
  refused(Surv(time, replace(status, 2, 9)), "values 0, 1 and 9")
  refused(Surv(time, factor(status, 1:0, c("dead", "lost"))), "\"dead\" comes first")
  refused(Surv(time, factor(as.character(cause), c("relapse", "censored", "death"))), "\"relapse\" comes first")
  refused(Surv(time, cause), "needs a `cause`.*\"relapse\" and \"death\"", horizon = cr_horizon(1, "risk"))
  refused(Surv(time, cause), "\"stroke\" is not a cause", horizon = cr_horizon(1, "risk", "stroke"))
  refused(Surv(time, cause), "\"censored\" means censored", horizon = cr_horizon(1, "risk", "censored"))
  refused(Surv(time, status), "has no unit", horizon = as.difftime(1, units = "days"))
  refused(Surv(time, status), "`time` is among the covariates", covariates = "log(time)")
  refused(Surv(time, status), "`status` is among the covariates", horizon = cr_horizon(1, censoring = ~ status))
  refused(Surv(time, status), "ranks on `time`", regime = ~ time)
  refused(Surv(time, status), "term of coxph", covariates = "survival::cluster(z)")
  refused(Surv(time, status), "whole curve", nuisance = list(mu0 = rep(0.5, 600), mu1 = rep(0.5, 600)))
  for (horizon in list(0, -1, Inf, NA, 1:2, "90")) refused(Surv(time, status), "one length of time", horizon = horizon)
  expect_refusal(cr_horizon(1, "rmst", "death"), "needs `measure = \"risk\"`")
  alive <- changed(alive = 1 - status, data = timed)
  expect_match(warnings_of(fit_timed(formula = Surv(time, alive) ~ x, data = alive)), "1 counts as the event")
})
