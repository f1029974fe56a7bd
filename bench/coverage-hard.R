# The coverage study's awkward data: unequal ids, rare outcomes, few rows, groups and the people present.

normal_value <- 0.3 + dnorm(qnorm(0.7))
in_ids <- function(id, shock = 0.4) {
  x <- rnorm(length(id))
  a <- rbinom(length(id), 1, plogis(-0.5 + 0.5 * x))
  data.frame(id, x, a, y = rnorm(max(id), 0, shock)[id] + x + a * (1 + x) + rnorm(length(id)))
}
by_x <- function(data, ..., using = cr_gformula) {
  covers(using(y ~ x, "a", data, regime = ~ x, capacity = 0.3, threads = 1, ...), normal_value)
}
id_scenario <- function(name, sizes) {
  scenario(name, 500, function() {
    data <- in_ids(rep(1:30, sizes()))
    c(
      aipw = by_x(data, id = ~ id, estimator = "aipw"),
      "plugin, 200 replicates" = by_x(data, id = ~ id, bootstrap = 200),
      online = by_x(data, id = ~ id, using = cr_online, learner = "glm", repeats = NULL)
    )
  })
}
id_scenario("One id of 600 rows and 29 of 20", function() c(600, rep(20, 29)))
id_scenario("30 ids of log-normal size", function() ceiling(rlnorm(30, 3, 1.2)))

scenario("Five huge weights among 1,000 rows", 500, function() {
  data <- transform(in_ids(1:1000), w = rep(c(150, 1), c(5, 995)))
  c(
    aipw = by_x(data, weights = ~ w, estimator = "aipw"),
    "ipw, 200 replicates" = by_x(data, weights = ~ w, estimator = "ipw", bootstrap = 200)
  )
})

# The hospitals differ in their patients, and are a sample of such hospitals.
for (count in c(5, 20)) {
  local({
    count <- count
    scenario(paste(count, "hospitals as ids, in 5 folds"), 500, function() {
      id <- rep(seq_len(count), each = 2000 / count)
      x <- rnorm(count, 0, 0.7)[id] + rnorm(2000, 0, sqrt(0.51))
      data <- data.frame(id, x, a = rbinom(2000, 1, 0.5))
      data$y <- data$a * (2 + x) + rnorm(2000)
      fit <- cr_optimal(y ~ x, "a", data, NULL, 0.3, Inf, cr_lottery(), learner = "glm", id = ~ id, threads = 1)
      stated <- cr_gformula(y ~ x, "a", data, ~ x, 0.3, estimator = "aipw", id = ~ id, threads = 1)
      c(
        "the same rule stated, no folds" = covers(stated, 0.3 + normal_value),
        "optimal (glm)" = covers(fit, 0.3 + normal_value)[1],
        "gain over a lottery" = covers(cr_contrast(fit), normal_value - 0.3)
      )
    })
  })
}

grid <- expand.grid(x = qnorm(ppoints(1000)), z = qnorm(ppoints(50)))
rare_law <- transform(grid, prob = 1 / nrow(grid), e = plogis(-0.8 + 0.7 * x), mu0 = plogis(-4.2 + 0.6 * x + 0.3 * z))
rare_law$mu1 <- plogis(qlogis(rare_law$mu0) - 0.5)
rare_truth <- true_value(rare_law, ~ x, 0.6)
draw_binary <- function(law, rows) {
  people <- draw(law, rows)
  people$y <- rbinom(rows, 1, ifelse(people$a == 1, people$mu1, people$mu0))
  people
}
scenario("1.5% events in 500 rows", 1000, function() {
  data <- draw_binary(rare_law, 500)
  value <- function(..., using = cr_gformula) {
    covers(using(y ~ a + x + z, "a", data, regime = ~ x, capacity = 0.6, threads = 1, ...), rare_truth)
  }
  c(
    aipw = value(estimator = "aipw"), tmle = value(estimator = "tmle"),
    "ipw, 200 replicates" = value(estimator = "ipw", bootstrap = 200), "plugin, 200 replicates" = value(bootstrap = 200)
  )
})

ward_small <- true_value(ward_law, ~ sofa, 0.3)
scenario("Wards, 300 rows, large cluster", 300, function() {
  data <- cr_simulate(15)
  value <- function(truth, ...) covers(ward_fit(data = data, capacity = 0.3, ...), truth)
  c(
    "aipw (glm)" = value(ward_small, regime = ~ sofa, estimator = "aipw"),
    "aipw (gam)" = value(ward_small, regime = ~ sofa, estimator = "aipw", learner = "gam", repeats = 2),
    "online (gam)" = value(ward_small, regime = ~ sofa, using = cr_online, repeats = NULL),
    "optimal (stack)" = value(ward_best, using = cr_optimal)
  )
})

scenario("No effect at all, a learned order against a lottery", 500, function() {
  data <- data.frame(matrix(rnorm(2500), 500), y = rnorm(500), a = rbinom(500, 1, 0.5))
  gain <- function(using) {
    covers(truth = 0, cr_contrast(using(
      y ~ . - a, "a", data, ~ ., 0.3, Inf, cr_lottery(), learner = "glm", exhaust = TRUE, repeats = NULL, threads = 1
    )))
  }
  c("optimal (glm)" = gain(cr_optimal), "online optimal (glm)" = gain(cr_online))
})

# Men fare worse than women, and the outcome model does not know it.
band_law <- data.frame(
  band = factor(3:1), prob = c(0.2, 0.3, 0.5) / 2, mu0 = c(0.3, 0.55, 0.8), mu1 = c(0.7, 0.7, 0.75),
  e = c(0.6, 0.4, 0.25)
)
sex_law <- rbind(transform(band_law, sex = "f"), transform(band_law, sex = "m", mu0 = mu0 - 0.2, mu1 = mu1 - 0.2))
more_men_die <- function(table) sum(table["0", , "m"]) - sum(table["0", , "f"])
scenario("cr_expect(): men's deaths less women's", 500, function() {
  data <- draw_binary(sex_law, 2000)
  value <- function(outcome, estimator) {
    fit <- cr_gformula(outcome, a ~ band + sex, data, ~ band, 1, 3, estimator, threads = 1)
    covers(cr_expect(fit, more_men_die, by = ~ sex, bootstrap = 200, threads = 1), 0.3)
  }
  c("aipw" = value(y ~ band + sex, "aipw"), "tmle, outcome model without sex" = value(y ~ band, "tmle"))
})

# The truth is the mean outcome of these very people, under the allocation that the fit gives them.
present_scenario <- function(name, draw_rows, formula, treatment) {
  scenario(name, 400, function() {
    fit <- cr_optimal(formula, treatment, draw_rows(1000), NULL, 0.3, Inf, cr_lottery(), learner = "glm", threads = 1)
    people <- draw_rows(20)
    truth <- vapply(c("optimal", "lottery"), function(regime) {
      chance <- cr_allocate(fit, people, 5, regime = regime)$probability
      mean(people$mu0 + chance * (people$mu1 - people$mu0))
    }, 0)
    values <- predict(fit, people, "value", 5, bootstrap = 200, threads = 1)
    stats::setNames(covers(values, truth), c("optimal (glm)", "lottery"))
  })
}
present_scenario("20 people present, from the wards", function(rows) {
  merge(cr_simulate(rows / 20), ward_law)
}, ward_model, "icu")
present_scenario("20 people present, no effect, 8 covariates", function(rows) {
  people <- data.frame(matrix(rnorm(8 * rows), rows))
  people$mu0 <- people$mu1 <- plogis(0.8 - 0.7 * people$X1)
  people$a <- rbinom(rows, 1, plogis(0.6 * people$X1))
  people$y <- rbinom(rows, 1, people$mu0)
  people
}, reformulate(paste0("X", 1:8), "y"), "a")
