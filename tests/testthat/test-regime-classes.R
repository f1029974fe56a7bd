law <- data.frame(
  band = factor(c("low", "high", "high"), c("low", "high")), age = c(50, 70, 40), willing = c(1, 0.5, 0.8),
  prob = c(0.5, 0.3, 0.2), mu0 = c(0.8, 0.3, 0.45), mu1 = c(0.75, 0.6, 0.9)
)
high <- function(people) as.numeric(people$band == "high")

smaller_first <- function(counts, capacity) -counts
favour_high <- function(counts, capacity) {
  units <- (min(counts[["high"]], capacity) + capacity * counts[["high"]] / sum(counts)) / 2
  c(high = units / counts[["high"]], low = (capacity - units) / counts[["low"]])
}
older_than_first <- function(people, capacity) {
  head(which(people$age >= people$age[1] & people$band == "high"), capacity)
}

# Each class for four people and two units, beside what it means in plain R.
classes <- list(
  accept = list(
    cr_priority(~ band, eligible = ~ age != 50, accept = ~ willing),
    function(p) queue_ways(high(p), 2, p$willing * (p$age != 50))
  ),
  mixture = list(
    cr_mixture(list(~ band, ~ -age, cr_lottery()), c(0.5, 0.3, 0.2)),
    function(p) {
      do.call(rbind, Map(function(score, chance) scaled_ways(queue_ways(score, 2), chance),
        list(high(p), -p$age, numeric(4)), c(0.5, 0.3, 0.2)))
    }
  ),
  adaptive = list(cr_adaptive(~ band, smaller_first), function(p) queue_ways(-as.vector(table(p$band)[p$band]), 2)),
  equitable = list(
    cr_equitable(~ band, favour_high),
    function(p) rounded_ways(high(p) == 1, (min(sum(high(p)), 2) + sum(high(p)) / 2) / 2, 2)
  ),
  rule = list(cr_rule(older_than_first), function(p) t(c(1:4 %in% older_than_first(p, 2), 1))),
  split = list(
    cr_split(~ age, c(1, 3), c(1, 1), by = ~ ward),
    function(p) side_by_side(queue_ways(p$age[1], 1), queue_ways(p$age[2:4], 1))
  ),
  shared_out = list(
    cr_split(cr_adaptive(~ band, function(counts, capacity) 1:2), c(2, 2), by = ~ pair),
    function(p) side_by_side(queue_ways(high(p)[1:2], 1), queue_ways(high(p)[3:4], 1))
  ),
  random_capacity = list(
    cr_split(~ band, 4, data.frame(capacity = c(0, 3), prob = c(1, 2) / 3)),
    function(p) rbind(scaled_ways(queue_ways(high(p), 0), 1 / 3), scaled_ways(queue_ways(high(p), 3), 2 / 3))
  )
)
h_of_table <- function(table) table["0", "0", "high"]^2 - sum(table[, "1", "low"]) * sum(table["1", , ])
h_of_people <- function(y, a, p) sum((1 - y) * (1 - a) * high(p))^2 - sum(a * (1 - high(p))) * sum(y)
tonight <- transform(law[c(2, 1, 3, 2), ], ward = c("a", "b", "b", "b"), pair = c(1, 1, 2, 2))

for (name in names(classes)) {
  regime <- classes[[name]][[1]]
  meaning <- classes[[name]][[2]]

  test_that(paste(name, "agrees with brute force over every ordered cluster"), {
    expected <- oracle(law, 4, meaning, h_of_people)
    truth <- cr_exact(law, regime, 2, 4)
    expect_within(coef(truth), sum(0:4 * expected$counts) / 4, 1e-10)
    expect_within(as.data.frame(truth)$treated, expected$treated, 1e-10)
    expect_within(cr_counts(truth)$estimate, expected$counts, 1e-10)
    expect_within(cr_expect(truth, h_of_table, by = ~ band)$estimate, expected$h, 1e-10)
  })

  test_that(paste(name, "agrees with brute force for the people present"), {
    expected <- oracle_given(tonight, meaning(tonight), h_of_people)
    truth <- cr_exact(law, regime, 2, 4)
    people <- tonight[c("pair", "willing", "age", "ward", "band")]
    expect_within(cr_counts(truth, 2, people)$estimate, expected$counts, 1e-10)
    expect_within(predict(truth, people, "value", 2)$estimate, sum(0:4 * expected$counts) / 4, 1e-10)
    expect_within(cr_expect(truth, h_of_table, 2, people, by = ~ band)$estimate, expected$h, 1e-10)
    units <- if (name == "random_capacity") 3 else 2
    draws <- lapply(1:300, function(seed) cr_allocate(regime, people, units, seed = seed))
    expect_within(draws[[1]]$probability, expected$chances, 1e-10)
    treated <- vapply(draws, `[[`, logical(4), "treated")
    expect_lte(max(colSums(treated)), units)
    error <- sqrt(expected$chances * abs(1 - expected$chances) / 300)
    expect_true(all(abs(rowMeans(treated) - expected$chances) <= 4 * error + 1e-10))
  })
}

# Data whose empirical law is known exactly, so each estimator must return cr_exact()'s value.
cohort <- withr::with_seed(1, {
  people <- law[sample(3, 600, TRUE, law$prob), ]
  people$a <- rbinom(600, 1, 0.3 + 0.3 * high(people))
  people$y <- rbinom(600, 1, ifelse(people$a == 1, people$mu1, people$mu0))
  people[c("band", "age", "willing", "a", "y")]
})
empirical <- function(weights = rep(1, 600)) {
  kind <- factor(cohort$age, law$age)
  mean_in <- function(arm) {
    own <- weights * (cohort$a == arm)
    as.vector(tapply(own * cohort$y, kind, sum) / tapply(own, kind, sum))
  }
  transform(law, prob = as.vector(tapply(weights, kind, sum)) / sum(weights), mu0 = mean_in(0), mu1 = mean_in(1))
}
regimes <- lapply(classes, `[[`, 1)
fit_classes <- function(regime = regimes, ..., data = cohort) {
  quietly(cr_gformula(y ~ factor(age), "a", data, regime, 2, 4, ..., seed = 1))
}

test_that("every estimator values every class, with the standard error of the delta method", {
  expected <- coef(cr_exact(empirical(), regimes, 2, 4))
  for (estimator in c("plugin", "ipw", "aipw", "tmle")) {
    expect_within(coef(fit_classes(estimator = estimator, bootstrap = 0)), expected, 1e-8)
  }
  cell <- interaction(cohort$age, cohort$a, cohort$y)
  influence <- vapply(levels(cell), function(own) {
    moved <- function(step) coef(cr_exact(empirical(1 + step * (cell == own)), regimes, 2, 4))
    (moved(1e-4) - moved(-1e-4)) / 2e-4 * 600 / sum(cell == own)
  }, expected)
  delta <- unname(apply(influence[, cell], 1, sd)) / sqrt(600)
  expect_equal(as.data.frame(fit_classes(estimator = "aipw"))$std.error, delta, tolerance = 1e-6)
  fit <- fit_classes(bootstrap = 400)
  expect_equal(as.data.frame(fit)$std.error, delta, tolerance = 0.1)
  counts <- quietly(cr_counts(fit, bootstrap = 0))
  expect_within(counts$estimate, cr_counts(cr_exact(empirical(), regimes, 2, 4))$estimate, 1e-8)
  online <- as.data.frame(quietly(cr_online(y ~ factor(age), "a", cohort, NULL, 2, 4, regimes, seed = 1)))
  expect_within(online$estimate, expected, 0.04)
})

sickest_by_lot <- cr_rule(function(people, capacity) order(-people$sofa, runif(nrow(people)))[seq_len(capacity)])
sickest_group <- cr_adaptive(~ sofa, function(counts, capacity) seq_along(counts))

test_that("Monte Carlo agrees with the closed form, within the error that it states", {
  withr::local_options(clusterregimes.draws = 4000)
  same <- list(closed = ~ sofa, rule = sickest_by_lot, adaptive = sickest_group)
  fit <- fit_with(regime = same, cluster_size = 12, capacity = 4, estimator = "plugin", bootstrap = 100)
  table <- as.data.frame(fit)
  expect_equal(table$computation, c("closed form", "Monte Carlo", "Monte Carlo"))
  expect_true(all(abs(table$estimate - table$estimate[1]) <= 4 * table$mc.error))
  expect_lt(max(table$mc.error), 0.001)
  expect_equal(table$std.error / table$std.error[1], c(1, 1, 1), tolerance = 0.05)
  counts <- split(cr_counts(fit, bootstrap = 0, tail = "at_least"), rep(1:3, each = 13))
  expect_true(all(abs(counts[[2]]$estimate - counts[[1]]$estimate) <= 5 * counts[[2]]$mc.error + 1e-7))
  robust <- as.data.frame(fit_with(regime = same[-2], cluster_size = 12, capacity = 4))
  expect_within(robust$estimate[2], robust$estimate[1], 4 * robust$mc.error[2])
  expect_equal(robust$std.error[2] / robust$std.error[1], 1, tolerance = 0.03)
})

test_that("the Monte Carlo error is the spread over seeds", {
  withr::local_options(clusterregimes.draws = 200)
  runs <- do.call(rbind, lapply(1:40, function(seed) {
    as.data.frame(cr_exact(attr(simulated_icu, "law"), sickest_by_lot, 2, 6, seed = seed))
  }))
  expect_equal(mean(runs$mc.error) / sd(runs$estimate), 1, tolerance = 0.3)
})

test_that("cr_expect() of the mean outcome is the value, with its interval, by either computation", {
  for (size in c(6, 60)) {
    fit <- fit_with(formula = survived ~ band, regime = ~ band, cluster_size = size, capacity = 2, estimator = "plugin")
    value <- as.data.frame(fit)
    mean <- cr_expect(fit, function(table) sum(table["1", , c("low", "middle", "high")]) / size)
    expect_equal(mean$computation, if (size == 6) "enumeration" else "Monte Carlo")
    expect_within(mean$estimate, value$estimate, 4 * mean$mc.error + 1e-10)
    expect_equal(mean$std.error / value$std.error, 1, tolerance = if (size == 6) 1e-8 else 0.05)
  }
})

test_that("an estimator that is not valid for a regime says so", {
  withr::local_options(clusterregimes.draws = 1000)
  expect_refusal(fit_with(regime = sickest_by_lot, cluster_size = 12, capacity = 4), "Use the estimator \"plugin\"")
  expect_refusal(fit_with(using = cr_online, regime = sickest_group, cluster_size = 12, capacity = 4), "not valid")
  expect_refusal(fit_with(regime = sickest_group), "finite `cluster_size` of at most 1,000")
})

test_that("a mixture and acceptance work in a large cluster", {
  expect_equal(unname(coef(cr_exact(law_a, cr_priority(~ severity, accept = 0.5), 0.2))), 0.625 + 0.04 + 0.015)
  parts <- list(~ severity, cr_lottery())
  both <- coef(cr_exact(law_a, c(parts, list(cr_mixture(parts))), 0.3))
  expect_equal(both[[3]], mean(both[1:2]))
})

test_that("a user's function that breaks the rules is refused, with the case", {
  refused <- function(regime, pattern) expect_refusal(cr_exact(law, regime, 2, 4), pattern)
  refused(cr_rule(function(people, capacity) rep(TRUE, 4)), "treated 4, above the capacity of 2")
  refused(cr_rule(function(people, capacity) c(1, NA)), "TRUE or FALSE for each")
  refused(cr_rule(function(people, capacity) order(people$sofa)), "`sofa`, which the people lack")
  refused(cr_equitable(~ band, function(counts, capacity) c(0.1, 0.1)), "low = 4, high = 0.*spend 0.4 units")
  refused(cr_equitable(~ band, function(counts, capacity) c(2, 2)), "from 0 to 1")
  refused(cr_adaptive(~ band, function(counts, capacity) 1), "a number for each group")
  refused(cr_adaptive(~ band, function(counts, capacity) c(hi = 1, lo = 2)), "needs \"low\" and \"high\"")
  refused(cr_adaptive(~ band, function(counts, capacity) runif(2)), "random numbers")
  refused(cr_adaptive(~ band, function(counts, capacity) stop("oops")), "For counts.*oops")
  refused(cr_split(~ band, c(2, 3)), "sum to 5")
  refused(cr_split(~ band, c(2, 2), c(2, 1)), "own `capacities` sum to 3")
  refused(cr_priority(~ band, accept = ~ age), "probabilities from 0 to 1")
  expect_refusal(cr_split(~ band, c(2, 2), c(3, 1)), "up to the part's size")
  expect_refusal(cr_split(~ band, c(2, 2), 2), "one supply for each of the 2 parts")
  expect_refusal(cr_mixture(list(~ a, ~ b), c(0.5, 0.6)), "sum to 1")
  expect_refusal(cr_expect(cr_exact(law, ~ band, 2, 4), function(table) table[1] / table[2]), "finite number")
})

test_that("a rule's function is asked less often where that costs no precision", {
  ask <- function(effect) {
    people <- withr::with_seed(1, data.frame(x = rnorm(3000), a = 0:1, noise = rnorm(3000)))
    people$y <- people$noise + effect * people$a * (1 + people$x)
    rule <- cr_rule(function(people, capacity) {
      signalCondition(structure(list(capacity = capacity), class = c("asked", "condition")))
      order(-people$x)[seq_len(capacity)]
    })
    asked <- c(0, 0)
    fit <- withCallingHandlers(
      cr_gformula(y ~ x, "a", people, list(rule, exact = ~ x), c(0, 2), 4, bootstrap = 200, seed = 1),
      asked = function(call) asked <<- asked + (call$capacity == c(0, 2))
    )
    table <- tidy(fit)
    testthat::expect_lt(abs(table$estimate[2] - table$estimate[4]), 4 * table$mc.error[2])
    c(asked, widened = table$std.error[2] / table$std.error[4])
  }
  weak <- ask(0.2)
  expect_equal(weak[[1]], 0)
  expect_lt(weak[[2]], 4000)
  expect_within(weak[["widened"]], 1, 0.1)
  expect_equal(ask(2)[[2]], 10000)
})

test_that("a rule meets each size of cluster, and gives the same numbers however it is run", {
  withr::local_options(clusterregimes.draws = 2400)
  sickest <- cr_rule(function(people, capacity) order(-people$sofa)[seq_len(capacity)])
  parts <- list(rule = cr_split(sickest, c(9, 11), c(2, 4)), closed = cr_split(~ sofa, c(9, 11), c(2, 4)))
  run <- function(regime, capacity, threads) {
    fit_with(regime = regime, capacity = capacity, cluster_size = 20, estimator = "plugin", bootstrap = 40,
             threads = threads, seed = 1)
  }
  table <- tidy(run(parts, 6, 2))
  expect_lt(abs(diff(table$estimate)), 4 * table$mc.error[1])
  expect_identical(run(sickest, 2:5, 1)$inference, run(sickest, 2:5, 2)$inference)
})

test_that("a faulty rule is stopped before every cluster has been put to it", {
  calls <- 0
  greedy <- cr_rule(function(people, capacity) {
    signalCondition(structure(list(), class = c("asked", "condition")))
    rep(TRUE, nrow(people))
  })
  law <- attr(simulated_icu, "law")
  expect_error(
    withCallingHandlers(cr_exact(law, greedy, 5, 100), asked = function(call) calls <<- calls + 1),
    "treated 100, above the capacity of 5"
  )
  expect_lt(calls, 1000)
})

test_that("a rule is handed every column that its code could read", {
  all <- c("age", "sofa", "ward")
  expect_identical(columns_read(function(p, k) order(-p$sofa, runif(nrow(p)))[seq_len(k)], all), "sofa")
  expect_identical(columns_read(function(p, k, by = p[["ward"]]) cbind(p$age)[, 1] > by, all), c("age", "ward"))
  open_ended <- list(
    function(p, k) with(p, sofa > p$age), function(p, k) p[[k]] + p$age, function(p, k) p[, 2] + p$age,
    function(p, k) get("p")$sofa + p$age, function(p, k) p$sfa + p$age, function(...) ..1$sofa,
    function(p, k) sapply(p$age, function(x, all = p) x), function(p, k) predict(model, p) + p$age
  )
  for (rule in open_ended) {
    expect_identical(columns_read(rule, all), all)
  }
})
