# Confounded laws of survival in days, with 8 covariates and censoring that depends on them. Each gives
# the cumulative hazard at a time, for a covariate matrix and a treatment.

censored_law <- function(measure, hazard, propensity, censoring) {
  list(measure = measure, hazard = hazard, propensity = propensity, censoring = censoring)
}

censored_laws <- list(
  proportional = censored_law(
    "survival",
    function(t, x, a) (t / 500)^1.2 * exp(0.5 * x[, 1] - 0.4 * x[, 3] - a * (0.3 + 0.4 * x[, 1] + 0.3 * sin(x[, 2]))),
    function(x) plogis(0.6 * x[, 1] - 0.4 * x[, 4]),
    function(x, a) exp(0.5 * x[, 3] + 0.3 * a) / 900
  ),
  # Surgery kills some of the frail in the first month, and then protects.
  crossing = censored_law(
    "rmst",
    function(t, x, a) {
      early <- pmin(t, 30) * exp(a * (1 + 0.6 * x[, 2]))
      late <- pmax(t - 30, 0) * exp(-a * (0.8 + 0.5 * x[, 1]))
      (early + late) * exp(0.4 * x[, 1] + 0.3 * abs(x[, 5])) / 550
    },
    function(x) plogis(-0.5 * x[, 2] + 0.3 * x[, 5]),
    function(x, a) ifelse(x[, 5] > 0, 1 / 500, 1 / 1500)
  ),
  stepped = censored_law(
    "survival",
    function(t, x, a) {
      centre <- 6 + 0.5 * x[, 3] - 0.25 * x[, 4]^2 + a * (0.9 * (x[, 1] > 0 & x[, 2] > -0.5) - 0.1)
      -plnorm(t, centre, lower.tail = FALSE, log.p = TRUE)
    },
    function(x) 0.3 + 0.4 * (x[, 3] > 0),
    function(x, a) exp(0.4 * x[, 1] - 0.3 * x[, 4]) / 800
  )
)
year <- 365

draw_followed <- function(law, rows) {
  x <- matrix(stats::rnorm(rows * 8), rows, dimnames = list(NULL, paste0("x", 1:8)))
  a <- stats::rbinom(rows, 1, law$propensity(x))
  # The first whole day by which the hazard has passed a person's own threshold.
  threshold <- stats::rexp(rows)
  survived <- numeric(rows)
  for (step in 2^(9:0)) survived <- survived + step * (law$hazard(survived + step, x, a) < threshold)
  lost <- pmin(2 * year, ceiling(stats::rexp(rows, law$censoring(x, a))))
  list(x = x, data = data.frame(x, a, time = pmin(survived + 1, lost), status = as.numeric(survived < lost)))
}

true_effects <- function(law, x) {
  days <- if (law$measure == "rmst") seq_len(year) - 1 else year
  Reduce(`+`, lapply(days, function(t) exp(-law$hazard(t, x, 1)) - exp(-law$hazard(t, x, 0))))
}
