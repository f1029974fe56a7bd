# Confounded laws with 8 covariates, for judging a learned rule. Each gives the mean
# outcome without treatment, the effect and the propensity of a covariate matrix.

effect_law <- function(effect, base, propensity, binary = FALSE, draw = stats::rnorm) {
  list(effect = effect, base = base, propensity = propensity, binary = binary, draw = draw)
}

uniform <- function(n) stats::runif(n, -sqrt(3), sqrt(3))

effect_laws <- list(
  smooth = effect_law(
    function(x) 0.4 + 0.5 * x[, 1] + 0.4 * sin(1.5 * x[, 2]),
    function(x) x[, 1] + 0.5 * x[, 3]^2 - 0.5 * x[, 4],
    function(x) plogis(0.6 * x[, 1] - 0.4 * x[, 3])
  ),
  stepped = effect_law(
    function(x) (x[, 1] > 0.4) + 0.5 * (x[, 2] < -0.3) - 0.2,
    function(x) 0.7 * x[, 2] + (x[, 3] > 0) + 0.5 * abs(x[, 5]),
    function(x) 0.25 + 0.45 * (x[, 3] > 0),
    draw = uniform
  ),
  product = effect_law(
    function(x) 0.7 * x[, 1] * x[, 2],
    function(x) x[, 3] + 0.5 * x[, 1],
    function(x) plogis(0.5 * x[, 3] + 0.3 * x[, 1])
  ),
  corner = effect_law(
    function(x) 1.2 * (x[, 1] > 0 & x[, 4] > -0.3) - 0.1,
    function(x) x[, 2] * x[, 3] / 2 + x[, 5],
    function(x) plogis(0.7 * x[, 5] - 0.3),
    draw = uniform
  ),
  weak = effect_law(
    function(x) 0.15 + 0.12 * x[, 1],
    function(x) x[, 2] + 0.5 * cos(2 * x[, 3]),
    function(x) plogis(0.6 * x[, 2])
  ),
  binary = effect_law(
    function(x) 0.3 * plogis(2 * x[, 1] - x[, 2]) - 0.05,
    function(x) 0.1 + 0.6 * plogis(x[, 3] - 0.7 * x[, 1]),
    function(x) plogis(0.5 * x[, 1] + 0.5 * x[, 3] - 0.4),
    binary = TRUE
  ),
  constant = effect_law(
    function(x) rep(0.3, nrow(x)),
    function(x) x[, 1] + pmax(x[, 2], 0),
    function(x) plogis(0.7 * x[, 1])
  ),
  absent = effect_law(
    function(x) rep(0, nrow(x)),
    function(x) x[, 1] + pmax(x[, 2], 0),
    function(x) plogis(0.7 * x[, 1])
  )
)

draw_people <- function(law, rows) {
  x <- matrix(law$draw(rows * 8), rows, dimnames = list(NULL, paste0("x", 1:8)))
  a <- stats::rbinom(rows, 1, law$propensity(x))
  mean <- law$base(x) + a * law$effect(x)
  y <- if (law$binary) stats::rbinom(rows, 1, mean) else mean + stats::rnorm(rows)
  list(x = x, data = data.frame(x, a, y), effect = law$effect(x))
}

# The mean true effect delivered by treating the top share with a positive score. Ties split evenly.
gain_of <- function(score, effect, capacity = 0.3) {
  units <- capacity * length(score)
  first <- rank(-score, ties.method = "min")
  tied <- rank(-score, ties.method = "max") - first + 1
  mean(effect * (score > 0) * pmin(1, pmax(0, (units - first + 1) / tied)))
}
