# The coverage study's budgets and wards. The outcome has little noise, so the estimated load matters.
source("tests/testthat/helper-wards.R")

surge_rates <- c(2, 3, 5, 8, 10, 8, 5, 3, 2, 2)
held_back <- cr_admit(reserve = ~ c(1, 0, 3)[group])
ward_scenario <- function(name, supply, regime, cluster_size = Inf, truth = NULL, samples = 1000, ...) {
  rounds <- is.finite(cluster_size)
  if (is.null(truth)) truth <- true_value(spread_stays(law_c, rounds), regime, supply(~ stay), cluster_size)
  more <- list(...)
  scenario(name, samples, function() {
    stay <- function(mean) if (rounds) 1 + rgeom(length(mean), 1 / mean) else rexp(length(mean), 1 / mean)
    data <- draw_stays(2000, stay, sample.int(1e9, 1))
    common <- list(
      y ~ group, "a", data, regime = regime, capacity = supply(days ~ group), cluster_size = cluster_size,
      learner = "glm", threads = 1
    )
    vapply(more, function(own) covers(do.call(own[[1]], c(common, own[-1])), truth)[1], TRUE)
  })
}

by_aipw <- list(cr_gformula, estimator = "aipw")
second_first <- ~ I(c(2, 3, 1)[group])

ward_scenario(
  "Supply: a budget", function(cost) cr_budget(2, cost), second_first,
  aipw = by_aipw, online = list(cr_online), "optimal (glm)" = list(cr_optimal)
)
ward_scenario(
  "Supply: 8 beds, one at a time", function(stay) cr_beds(8, stay, 4), cr_admit(~ group != 3),
  aipw = by_aipw
)
ward_scenario(
  "Supply: the same with reserves", function(stay) cr_beds(8, stay, 4), held_back, truth = chain_value(c(1, 0, 3)),
  samples = 500, aipw = by_aipw, "plugin, 200 replicates" = list(cr_gformula, bootstrap = 200),
  "optimal (glm)" = list(cr_optimal)
)
ward_scenario(
  "Supply: 8 beds, rounds of 4", function(stay) cr_beds(8, stay), second_first, 4, rounds_value(c(2, 1, 3)),
  aipw = by_aipw
)
ward_scenario(
  "Supply: 8 beds, a surge", function(stay) cr_beds(8, stay, surge_rates), held_back, samples = 4000, aipw = by_aipw
)
