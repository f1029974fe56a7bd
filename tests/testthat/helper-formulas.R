# The estimators written out directly in R, to compare the product with.

glm_nuisances <- function(formula, propensity, data, family = stats::binomial(), weights = rep(1, nrow(data))) {
  fit <- function(formula, family) {
    control <- list(epsilon = 1e-12, maxit = 100)
    # The tighter epsilon would also tighten glm's test for aliasing, so the start is refined instead.
    model <- suppressWarnings(do.call(stats::glm, list(formula, family, data, weights = weights)))
    if (anyNA(stats::coef(model))) model else suppressWarnings(
      do.call(stats::glm, list(formula, family, data, weights = weights, control = control))
    )
  }
  outcome <- fit(formula, family)
  arm <- function(value) {
    data$icu <- value
    unname(suppressWarnings(stats::predict(outcome, data, type = "response")))
  }
  list(mu0 = arm(0), mu1 = arm(1), propensity = unname(stats::fitted(fit(propensity, stats::binomial()))))
}

by_formula <- function(y, a, score, nuisance, n, k, weights = rep(1, length(y)), id = seq_along(y)) {
  group <- match(score, sort(unique(score), decreasing = TRUE))
  share <- as.vector(tapply(weights, group, sum)) / sum(weights)
  edge <- pmin(1, cumsum(share))
  w <- function(u) if (is.finite(n)) stats::pbinom(k - 1, n - 1, u) else as.numeric(u <= k)
  area <- function(t) if (is.finite(n)) t * w(t) + k / n * stats::pbinom(k, n, t, lower.tail = FALSE) else pmin(t, k)
  q <- (diff(area(c(0, edge))) / share)[group]
  e <- nuisance$propensity
  phi0 <- nuisance$mu0 + (1 - a) * (y - nuisance$mu0) / (1 - e)
  d <- nuisance$mu1 + a * (y - nuisance$mu1) / e - phi0
  tau <- as.vector(tapply(weights * d, group, sum)) / sum(weights) / share
  suffix <- rev(cumsum(rev(w(edge) * (tau - c(tau[-1], 0)))))
  influence <- phi0 + q * (d - tau[group]) + suffix[group]
  average <- function(values, extra = 1) stats::weighted.mean(values, weights * extra)
  # How far the mean moves when each id is left out.
  moves <- tapply(weights * (influence - average(influence)), id, sum) / (sum(weights) - tapply(weights, id, sum))
  list(
    plugin = average(nuisance$mu0 + q * (nuisance$mu1 - nuisance$mu0)),
    ipw = average(y, ifelse(a == 1, q / e, (1 - q) / (1 - e))),
    aipw = average(phi0 + q * d),
    se = sqrt((1 - 1 / length(moves)) * sum(moves^2)),
    q = q, influence = influence
  )
}
