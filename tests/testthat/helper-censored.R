colon_trial <- function() {
  testthat::skip_if_not_installed("survival")
  trial <- survival::colon
  droplevels(trial[trial$etype == 2 & trial$rx != "Lev", c("time", "status", "rx", "age", "sex", "node4")])
}

# Two causes with constant hazards. Treatment, events and censoring all depend on x.
draw_timed <- function(rows, seed = 1) {
  withr::with_seed(seed, {
    x <- stats::rnorm(rows)
    a <- stats::rbinom(rows, 1, stats::plogis(0.7 * x))
    event <- stats::rexp(rows, 0.6 * exp(0.7 * x - 0.5 * a))
    lost <- stats::rexp(rows, 0.5 * exp(0.5 * x))
    cause <- (1 + (stats::runif(rows) < 0.4)) * (event <= lost)
    data.frame(
      x, a, z = stats::rbinom(rows, 1, 0.5), time = pmin(event, lost), status = sign(cause),
      cause = factor(cause, 0:2, c("censored", "relapse", "death"))
    )
  })
}
timed <- draw_timed(600)

timed_truth <- function(measure) {
  vapply(0:1, function(a) {
    rate <- 0.6 * exp(0.7 * qnorm(ppoints(1e4)) - 0.5 * a)
    mean(switch(measure, survival = exp(-rate), rmst = -expm1(-rate) / rate, risk = -0.6 * expm1(-rate)))
  }, 0)
}

# With nobody and with everybody treated.
fit_timed <- function(...) {
  arguments <- list(
    formula = Surv(time, status) ~ x + z, treatment = "a", data = timed, regime = cr_lottery(), capacity = 0:1,
    horizon = 1
  )
  arguments[names(list(...))] <- list(...)
  do.call(fit_with, arguments)
}

arm_values <- function(...) {
  as.data.frame(quietly(fit_timed(...)))[c("estimate", "std.error")]
}
