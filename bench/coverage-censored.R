# The coverage study's censored times. There are two causes, with hazards that are constant in time, and a
# horizon of 1. About a quarter are censored before it, and more of those with a high x.

cause_rates <- function(x, z, a) {
  risk <- exp(0.6 * x + 0.3 * z - a * (0.5 + 0.3 * x))
  list(own = 0.4 * risk, other = 0.25 * risk)
}
timed_grid <- expand.grid(x = qnorm(ppoints(20000)), z = 0:1)
timed_truth <- function(mean_of, regime = ~ x) {
  true_value(transform(timed_grid, prob = 1 / nrow(timed_grid), mu0 = mean_of(0), mu1 = mean_of(1)), regime, 0.4)
}
measure_mean <- function(measure) {
  function(a) {
    rates <- cause_rates(timed_grid$x, timed_grid$z, a)
    any <- rates$own + rates$other
    switch(measure, survival = exp(-any), rmst = -expm1(-any) / any, risk = -expm1(-any) * rates$own / any)
  }
}
draw_timed <- function(rows, event_time = NULL) {
  people <- data.frame(x = rnorm(rows), z = rbinom(rows, 1, 0.5))
  people$a <- rbinom(rows, 1, plogis(0.6 * people$x - 0.3))
  rates <- cause_rates(people$x, people$z, people$a)
  event <- if (is.null(event_time)) rexp(rows, rates$own + rates$other) else event_time(people)
  lost <- rexp(rows, 0.35 * exp(0.5 * people$x + 0.3 * people$a))
  cause <- 1 + (runif(rows) > rates$own / (rates$own + rates$other))
  transform(people, time = pmin(event, lost), status = factor(cause * (event <= lost), 0:2))
}
timed_value <- function(data, measure, ..., formula = Surv(time, status) ~ x + z, treatment = "a", censoring = NULL,
                        using = cr_gformula) {
  horizon <- cr_horizon(1, measure, if (measure == "risk") 1, censoring)
  using(formula, treatment, data, regime = ~ x, capacity = 0.4, horizon = horizon, threads = 1, ...)
}

for (measure in c("survival", "rmst", "risk")) {
  local({
    measure <- measure
    truth <- timed_truth(measure_mean(measure))
    scenario(paste0("Censored, ", measure), 1000, function() {
      data <- draw_timed(1000)
      value <- function(...) covers(timed_value(data, measure, ...), truth)
      c(
        aipw = value(estimator = "aipw"), tmle = value(estimator = "tmle"),
        online = value(using = cr_online, learner = "glm")
      )
    })
    scenario(paste0("Censored, ", measure, ", 200 replicates"), 500, function() {
      data <- draw_timed(500)
      value <- function(...) covers(timed_value(data, measure, bootstrap = 200, ...), truth)
      c(plugin = value(), ipw = value(estimator = "ipw"))
    })
  })
}

survival_truth <- timed_truth(measure_mean("survival"))
scenario("Censored, a model that leaves out x", 1000, function() {
  data <- draw_timed(1000)
  value <- function(...) covers(timed_value(data, "survival", estimator = "aipw", ...), survival_truth)
  c(
    "aipw, events" = value(formula = Surv(time, status) ~ z, treatment = a ~ x, censoring = ~ x),
    "aipw, propensity" = value(treatment = a ~ z), "aipw, censoring" = value(censoring = ~ z),
    "aipw, propensity and censoring" = value(treatment = a ~ z, censoring = ~ z)
  )
})

# The treatment triples the hazard until 0.2, and then lowers it, most for a high x.
crossing_rates <- function(x, a) list(early = 0.6 * exp(0.4 * x) * 3^a, late = 0.6 * exp(0.4 * x - a * (1.5 + 0.7 * x)))
crossing_survival <- function(a) with(crossing_rates(timed_grid$x, a), exp(-0.2 * early - 0.8 * late))
crossing_truth <- c(timed_truth(crossing_survival, best_rule), timed_truth(crossing_survival))
scenario("Censored, crossing hazards, default learners", 300, function() {
  data <- draw_timed(2000, function(people) {
    rates <- crossing_rates(people$x, people$a)
    early <- rexp(nrow(people), rates$early)
    ifelse(early < 0.2, early, 0.2 + rexp(nrow(people), rates$late))
  })
  value <- function(using) covers(timed_value(data, "survival", using = using, by = ~ x + z), crossing_truth)
  names <- c("optimal (stack)", "stated (stack)", "online optimal (gam)", "online stated (gam)")
  stats::setNames(c(value(cr_optimal), value(cr_online)), names)
})

scenario("Censored, a model that leaves out x, 200 replicates", 500, function() {
  data <- draw_timed(500)
  value <- function(...) covers(timed_value(data, "survival", estimator = "aipw", bootstrap = 200, ...), survival_truth)
  c(
    "aipw, propensity" = value(treatment = a ~ z),
    "aipw, propensity and censoring" = value(treatment = a ~ z, censoring = ~ z)
  )
})
