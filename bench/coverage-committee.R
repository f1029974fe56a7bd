# The coverage study's groups, parity, and bounds under a confounder of known strength.

old_patients <- ~ I(age >= 70)
group_truth <- function(capacity, size, ...) cr_groups(cr_exact(ward_law, ~ sofa, capacity, size), old_patients, ...)
for (size in c(20, Inf)) {
  local({
    size <- size
    capacity <- if (is.finite(size)) 6 else 0.3
    truth <- group_truth(capacity, size)
    difference <- group_truth(capacity, size, reference = FALSE)
    scenario(paste("Groups by age,", if (is.finite(size)) "cluster of 20" else "large cluster"), 1000, function() {
      fit <- ward_fit(regime = ~ sofa, capacity = capacity, cluster_size = size, estimator = "aipw")
      own <- covers(cr_groups(fit, old_patients, threads = 1), truth$estimate)[truth$group == "TRUE"]
      paired <- covers(cr_groups(fit, old_patients, reference = FALSE, threads = 1), difference$estimate)
      stats::setNames(c(own, paired), paste0(difference$measure, rep(c(" of the old", ", old less young"), each = 3)))
    })
  })
}

# The effect is x plus 0.5 for men, so the best rule's cut-off in x is lower for them by 0.5.
cut_off <- uniroot(function(cut) mean(pnorm(c(0, 0.5) - cut)) - 0.3, c(0, 2), tol = 1e-10)$root
best_gains <- dnorm(cut_off - c(0, 0.5)) + c(0, 0.5) * pnorm(c(0, 0.5) - cut_off)
parity_value <- dnorm(qnorm(0.7)) + 0.3 * 0.25
scenario("Groups under a learned rule", 1000, function() {
  data <- data.frame(x = rnorm(2000), male = rbinom(2000, 1, 0.5))
  data$a <- rbinom(2000, 1, plogis(0.5 * data$x))
  data$y <- data$x + data$a * (data$x + data$male / 2) + rnorm(2000)
  fit <- cr_optimal(y ~ x + male, "a", data, capacity = 0.3, parity = ~ male, learner = "glm", threads = 1)
  # Each rule's own truth, since a group's part in the learned rule moves with the sample.
  slopes <- predict(fit, data.frame(x = c(0, 1, 0), male = c(0, 0, 1)))
  lead <- (slopes[3] - slopes[1]) / (slopes[2] - slopes[1])
  cut <- uniroot(function(cut) mean(pnorm(c(0, lead) - cut)) - 0.3, c(-1, 3))$root
  groups <- cr_groups(fit, ~ male, threads = 1)
  men <- groups[groups$group == "1", ]
  c(
    "men's chance, deployed rule" = covers(men[1, ], pnorm(lead - cut)),
    "men's gain, deployed rule" = covers(men[3, ], dnorm(cut - lead) + pnorm(lead - cut) / 2),
    "value under parity" = covers(fit, parity_value)[2],
    "price of parity" = covers(cr_contrast(fit), mean(best_gains) - parity_value)
  )
})

# The unrecorded u doubles or halves the odds of treatment, and is the worst there can be: it marks those whose
# outcome lies in the upper two thirds of the treated's. So the truth is at the lower bound itself.
confounded <- function(rows, outcome) {
  x <- rnorm(rows)
  e <- plogis(0.5 * x - 0.3)
  u <- runif(rows) < e * 2 / 3 + (1 - e) / 3
  a <- rbinom(rows, 1, plogis(qlogis(e) + log(2) * (2 * u - 1)))
  rank <- ifelse(u, 1 + 2 * runif(rows), runif(rows)) / 3
  data.frame(x, a, y = outcome(x, rank))
}
confounded_outcomes <- list(
  binary = function(x, rank) as.numeric(rank > plogis(-0.4 * x - 0.5)),
  continuous = function(x, rank) x + exp(x / 4) * qnorm(rank),
  censored = function(x, rank) qexp(rank, exp(x / 3))
)
confounded_truth <- local({
  set.seed(1)
  vapply(names(confounded_outcomes), function(name) {
    y <- confounded(4e6, confounded_outcomes[[name]])$y
    mean(if (name == "censored") pmin(y, 1.5) else y)
  }, 0)
})
scenario("A confounder of strength 2 at its worst, bounds at 2", 1000, function() {
  unlist(lapply(stats::setNames(nm = names(confounded_outcomes)), function(name) {
    data <- transform(confounded(1500, confounded_outcomes[[name]]), lost = rexp(1500, 0.3))
    timed <- name == "censored"
    fit <- cr_gformula(
      if (timed) Surv(pmin(y, lost), y < lost) ~ x else y ~ x, "a", data, list(~ x, cr_lottery()), c(6, 20), 20, "aipw",
      horizon = if (timed) cr_horizon(1.5, "rmst"), threads = 1
    )
    # Treatment does nothing, so every regime has one value, and every difference is 0.
    c(
      "all treated" = covers(cr_sensitivity(fit, 2, 20, threads = 1)[1, ], confounded_truth[[name]]),
      "gain over a lottery" = covers(cr_sensitivity(fit, 2, 6, reference = "lottery", threads = 1), 0),
      "all treated, no bounds (not valid)" = if (name == "binary") covers(fit, confounded_truth[[name]])[2]
    )
  }))
})
