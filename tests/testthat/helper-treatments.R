law_d <- data.frame(
  group = 1:3, prob = c(0.2, 0.3, 0.5), mu0 = c(0.3, 0.55, 0.8), mu.icu = c(0.7, 0.75, 0.85),
  mu.step = c(0.65, 0.6, 0.82)
)
true_benefits <- ~ cbind(icu = c(0.4, 0.2, 0.05)[group], step = c(0.35, 0.05, 0.02)[group])

# Law D with confounding. Without a seed, the cells have their exact shares and means.
draw_levels <- function(rows = 2000, seed = NULL, noise = 0.2) {
  chances <- rbind(c(0.25, 0.5, 0.25), c(0.3, 0.3, 0.4), c(0.6, 0.2, 0.2))
  shares <- c(law_d$prob * chances)
  draw <- function() list(cell = sample(9, rows, TRUE, shares), noise = stats::rnorm(rows, sd = noise))
  drawn <- if (is.null(seed)) {
    list(cell = rep(1:9, round(rows * shares)), noise = c(-noise, noise))
  } else {
    withr::with_seed(seed, draw())
  }
  data.frame(
    group = factor((drawn$cell - 1) %% 3 + 1), care = c("ward", "icu", "step")[(drawn$cell - 1) %/% 3 + 1],
    y = unlist(law_d[3:5], use.names = FALSE)[drawn$cell] + drawn$noise
  )
}

fit_levels <- function(...) {
  arguments <- list(
    formula = y ~ group, treatment = "care", data = draw_levels(seed = 1), regime = list(rule = ~ -group),
    capacity = data.frame(icu = 0.25, step = 0.15)
  )
  arguments[names(list(...))] <- list(...)
  quietly(do.call(fit_with, arguments))
}
