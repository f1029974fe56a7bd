rules <- list(sickest = ~ sofa, youngest = ~ -age)
fit <- fit_with(regime = rules, capacity = c(2, 7), cluster_size = 10)

test_that("groups add up to the whole, for stated and learned regimes", {
  learned <- quietly(fit_with(using = cr_optimal, capacity = c(0.3, 1), parity = ~ sepsis, weights = ~ age))
  for (own in list(fit, learned)) {
    weights <- if (identical(own, fit)) rep(1, 800) else patients$age
    groups <- quietly(cr_groups(own, ~ sepsis))
    groups$part <- groups$estimate * prop.table(tapply(weights, patients$sepsis, sum))[groups$group]
    total <- function(measure) colSums(matrix(groups$part[groups$measure == measure], 2))
    expect_equal(total("outcome"), as.data.frame(own)$estimate)
    expect_equal(total("treated"), as.data.frame(own)$treated)
  }
  expect_named(cr_groups(fit, ~ sepsis), c("regime", "capacity", "group", "measure", names(tidy(fit))[4:7]))
})

test_that("one group is the fit itself, and its gain is the contrast with no capacity", {
  whole <- cr_groups(fit, ~ 1)
  expect_equal(whole$std.error[whole$measure == "outcome"], as.data.frame(fit)$std.error)
  gain <- cr_contrast(fit_with(regime = rules, capacity = c(0, 2, 7), cluster_size = 10), reference = 0)
  expect_equal(whole$estimate[whole$measure == "gain"], gain$estimate)
  expect_equal(whole$std.error[whole$measure == "gain"], gain$std.error)
})

test_that("a known law's groups follow from its chances", {
  groups <- cr_groups(cr_exact(law_a, ~ severity, 0.35), ~ I(severity > 1))
  chance <- c(1, 0.5, 0)
  expected <- with(law_a, list(chance, mu0 + chance * (mu1 - mu0), chance * (mu1 - mu0)))
  expect_equal(groups$estimate, unlist(lapply(expected, function(x) c(x[3], weighted.mean(x[1:2], 2:3)))))
})

test_that("differences between groups are paired", {
  plain <- cr_groups(fit, ~ sepsis)
  differences <- cr_groups(fit, ~ sepsis, reference = 0)
  expect_equal(differences$estimate, plain$estimate[plain$group == "1"] - plain$estimate[plain$group == "0"])
  # One group's bed is another's loss, so their chances move in opposite directions.
  treated <- plain$measure == "treated"
  expect_equal(differences$std.error[differences$measure == "treated"], colSums(matrix(plain$std.error[treated], 2)),
    tolerance = 0.1
  )
  expect_refusal(cr_groups(fit, ~ sepsis, reference = "men"), "one of the groups \"0\" and \"1\"")
})

test_that("`data` supplies other columns, for the rows that the fit used", {
  data <- changed(region = rep(c("north", "south ", NA, "north"), 200), age = replace(age, 5, NA))
  own <- quietly(fit_with(data = data))
  expect_refusal(cr_groups(own, ~ region), "no column `region`.*pass those as `data`")
  expect_match(warnings_of(groups <- cr_groups(own, ~ region, data = data)), "do not adjust for `region`")
  expect_equal(unique(groups$group), c("north", "south", "(missing)"))
  expect_equal(quietly(cr_groups(own, ~ region, data = data[-5, ])), groups)
  expect_equal(quietly(cr_groups(fit_with(data = data, keep_data = FALSE), ~ region, data = data)), groups)
  expect_refusal(cr_groups(own, ~ region, data = data[800:1, ]), "does not match the fit's rows")
  expect_refusal(cr_groups(own, ~ region, data = data[1:300, ]), "299 usable rows, but the fit used 799")
  expect_refusal(cr_groups(own, ~ survived), "which a regime would change")
  expect_match(warnings_of(cr_groups(own, ~ I(sofa >= 10))), "Fewer than 10 people")
})

test_that("an online fit's chances are those of its deployed rule", {
  online <- quietly(fit_with(using = cr_online, by = ~ age + sofa, capacity = 1, regime = NULL))
  groups <- quietly(cr_groups(online, ~ sepsis))
  expected <- tapply(predict(online, patients) > 0, patients$sepsis, mean)
  expect_equal(groups$estimate[groups$measure == "treated"], as.vector(expected))
})

test_that("parity equalises the chances, at a price that is one contrast", {
  data <- withr::with_seed(1, {
    people <- data.frame(sex = sample(c("f", "m"), 4000, TRUE), x = runif(4000), a = 0:1)
    transform(people, y = a * (x + (sex == "m")) + rnorm(4000, sd = 0.3))
  })
  for (using in list(cr_optimal, cr_online)) {
    own <- quietly(using(y ~ x + sex, "a", data, NULL, 0.5, parity = ~ sex, learner = "glm", repeats = 1, seed = 1))
    # The best rule treats the men, who gain 1.5. With parity it treats each sex's upper half, who gain 1.25.
    expect_within(cr_contrast(own, reference = "optimal")$estimate, -0.125, 0.04)
    groups <- cr_groups(own, ~ sex)
    expect_equal(groups$estimate[groups$regime == "optimal_parity" & groups$measure == "treated"], c(0.5, 0.5))
    file <- withr::local_tempfile()
    saveRDS(own, file)
    tonight <- data.frame(sex = c("m", "f", "m", "f"), x = c(0.6, 0.9, 0.1, 0.3))
    expect_equal(cr_allocate(readRDS(file), tonight, 2, regime = "optimal_parity")$rank, c(2, 1, 4, 3))
  }
  expect_refusal(fit_with(using = cr_optimal, parity = ~ sepsis, eligible = ~ sepsis == 1), "group \"0\" is `eligible`")
})

test_that("parity works with tied effects, counts and the people present", {
  own <- quietly(fit_with(
    using = cr_optimal, by = ~ band, parity = ~ sepsis, capacity = 2, cluster_size = 5, learner = list(
      outcome = "glm", propensity = "glm", effect = "cells"
    )
  ))
  expect_within(summary(quietly(cr_counts(own, bootstrap = 0)))$mean, 5 * coef(own), 1e-6)
  groups <- quietly(cr_groups(own, ~ sepsis, reference = 0))
  expect_equal(groups$estimate[groups$regime == "optimal_parity" & groups$measure == "treated"], 0)
  values <- quietly(predict(own, patients[1:5, ], "value", 2, bootstrap = 0))
  expect_equal(values$regime, c("optimal", "optimal_parity", "rule"))
})
