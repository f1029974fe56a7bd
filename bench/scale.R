# How time and memory grow with the rows, the covariates, the grid and the cluster. Sourced by speed.R.

wide_data <- function(rows, columns = 20) {
  bquote({
    people <- as.data.frame(lapply(setNames(nm = paste0("x", 1:.(columns))), function(j) rnorm(.(rows))))
    people$a <- rbinom(.(rows), 1, plogis(people$x1 / 2))
    people$y <- rbinom(.(rows), 1, plogis(people$x1 + people$a * people$x2))
  })
}
aipw <- function(capacity = NULL, cluster_size = Inf) {
  bquote(cr_gformula(y ~ . - a, "a", people, ~ x2, .(capacity), .(cluster_size), "aipw"))
}
censored_data <- function(rows) {
  bquote({
    .(wide_data(rows))
    event <- rexp(.(rows), exp(people$x1 / 2 - people$a * people$x2 / 2))
    lost <- rexp(.(rows), exp(people$x3 / 2) / 2)
    people$time <- pmin(event, lost)
    people$y <- event < lost
  })
}
cox <- quote(cr_gformula(Surv(time, y) ~ . - a, "a", people, ~ x2, estimator = "aipw", horizon = cr_horizon(1, "rmst")))
learned <- quote(cr_optimal(y ~ . - a, "a", people))
million <- bquote({
  .(icu_setup)
  icu <- icu[sample.int(nrow(icu), 1e6, replace = TRUE), ]
})
continuous <- bquote({
  .(icu_setup)
  icu$score <- icu$sofa_score + runif(nrow(icu))
  model <- update(model, . ~ . + score)
})

results <- rbind(
  "AIPW, 20 covariates, 100,000 rows" = measure(wide_data(1e5), aipw()),
  "AIPW, 20 covariates, 1,000,000 rows" = measure(wide_data(1e6), aipw()),
  "AIPW, 20 covariates, 10,000,000 rows" = measure(wide_data(1e7), aipw(), runs = 2),
  "Censored, Cox, 100,000 rows" = measure(censored_data(1e5), cox, runs = 3),
  "Censored, Cox, 1,000,000 rows" = measure(censored_data(1e6), cox, runs = 2),
  "Learned, 20,000 rows, 100 covariates" = measure(wide_data(2e4, 100), learned, runs = 3),
  "Learned, 20,000 rows, 1,000 covariates" = measure(wide_data(2e4, 1000), learned, runs = 2),
  "Learned, 200,000 rows, 100 covariates" = measure(wide_data(2e5, 100), learned, runs = 2),
  "Learned, 20,000 rows, 200 covariates" = measure(wide_data(2e4, 200), learned, runs = 2),
  "1,000,000 rows, cluster of 100, 3 capacities" = measure(wide_data(1e6), aipw(c(10, 30, 50), 100), runs = 1),
  "1,000,000 rows, cluster of 100, 101 capacities" = measure(wide_data(1e6), aipw(0:100, 100), runs = 1),
  "ICU model, AIPW, 1,000,000 rows" = measure(million, runs = 1, quote(
    cr_gformula(model, "icu_bed", icu, ~ band, estimator = "aipw")
  )),
  "Plug-in table, cluster of 100,000, continuous score" = measure(continuous, runs = 1, quote(
    cr_gformula(model, "icu_bed", icu, ~ score, cluster_size = 1e5)
  )),
  "Counts, cluster of 10,000, continuous score, no intervals" = measure(continuous, runs = 1, quote(
    cr_counts(cr_gformula(model, "icu_bed", icu, ~ score, 2500, 1e4, bootstrap = 0))
  ))
)
cat("\n")
print(signif(results, 3))
cat("\nGrowth for ten times the rows or the covariates (the target is at most 12):\n")
print(round(results[c(2, 3, 5, 7, 8), 1:3] / results[c(1, 2, 4, 6, 6), 1:3], 1))
