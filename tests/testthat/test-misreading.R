test_that("a plug-in with the treatment as a main effect only is warned of", {
  said <- function(formula, ...) warnings_of(fit_with(formula = formula, estimator = "plugin", bootstrap = 0, ...))
  five <- patients[c("survived", "icu", "age", "sofa", "sepsis")]
  expect_match(said(survived ~ ., data = five), "`icu` as a main effect only.*Leave `icu` out")
  expect_match(said(age ~ factor(icu) + sofa, learner = "gam"), "main effect only")
  expect_identical(c(said(survived ~ icu * sofa), said(adjusted), said(survived ~ sofa + I(icu * sofa))), character(3))
  expect_identical(said(survived ~ icu + sofa, regime = cr_lottery()), "")
  expect_identical(warnings_of(robust <- fit_with(formula = survived ~ icu + sofa)), "")
  expect_match(warnings_of(predict(robust, patients[1:5, ], "value", 2, bootstrap = 0)), "main effect only")
})

test_that("a contrast shows how many each side treats, and says when they differ", {
  harmful <- changed(survived = as.numeric(seq_along(age) %% 10 > 1 + 4 * icu))
  contrast <- function(...) {
    cr_contrast(quietly(fit_with(using = cr_optimal, data = harmful, regime = cr_lottery(), capacity = 0.5, ...)))
  }
  expect_equal(unlist(contrast()[c("treated", "reference_treated")], use.names = FALSE), c(0, 0.5))
  expect_match(printed(contrast()), "treat different numbers of people.*0% and \"lottery\" 50%")
  expect_match(plot(contrast())$labels$caption, "different numbers")
  expect_false(grepl("different numbers", printed(contrast(exhaust = TRUE))))
  expect_equal(cr_contrast(fit_with(), "observed")$reference_treated, rep(mean(patients$icu), 3))
})

test_that("the direction is said in words, and a plain harm is warned of", {
  data <- changed(
    died = 1 - survived, dead90 = 1 - survived, hospMortality = 1 - survived, death_free = survived,
    status = factor(survived, 1:0, c("alive", "dead")), days_to_death = age * survived
  )
  said <- function(outcome, ..., using = cr_optimal) {
    formula <- stats::as.formula(paste(outcome, "~ sofa"))
    warnings_of(fit_with(using = using, formula = formula, data = data, repeats = 1, ...))
  }
  for (harm in c("died", "dead90", "hospMortality", "status", "I(1 - survived)", "!survived", "status == 'dead'")) {
    expect_match(said(harm), "set `maximize = FALSE`")
  }
  for (good in c("survived", "death_free", "days_to_death", "I(1 - dead90)", "died == 0", "status != 'dead'")) {
    expect_identical(said(good), "")
  }
  expect_match(said("died", using = cr_online, by = ~ sofa), "set `maximize = FALSE`")
  expect_identical(c(said("died", maximize = TRUE), said("died", maximize = FALSE)), c("", ""))
  fewest <- quietly(fit_with(using = cr_optimal, formula = died ~ sofa, data = data, maximize = FALSE))
  expect_match(printed(fewest), "a lower share with died = 1 counts as better")
  expect_identical(cr_capacity(fewest, 0.32)$goal, rep("at most 0.32", 2))
  deaths <- fit_with(formula = died ~ sofa, data = data)
  expect_match(warnings_of(cr_capacity(deaths, 0.32)), "set `maximize = FALSE`")
  expect_identical(warnings_of(cr_capacity(deaths, 0.32, maximize = FALSE)), "")
})

test_that("separation and empty cells are traced to their columns and levels", {
  data <- changed(site = factor(ifelse(ward == 1, "annex", c("east", "west"))))
  said <- function(data, formula = survived ~ site + sofa, ...) {
    warnings_of(fit_with(formula = formula, data = data, ...))
  }
  all_live <- transform(data, survived = pmax(survived, site == "annex"))
  expect_match(said(all_live), "outcome model met separation.*It concerns `site` = annex[.]")
  one_arm <- transform(data, survived = pmax(survived, site == "annex" & icu == 1))
  expect_match(said(one_arm, survived ~ icu * site + sofa), "It concerns `icu` = 1 with `site` = annex[.]")
  expect_match(said(transform(data, icu = icu * (site != "annex"))), "empty cell.*It concerns `site` = annex[.]")
  expect_match(said(transform(data, icu = as.numeric(sofa > 4))), "propensity model met separation.*concerns `sofa`")
  nearly <- transform(all_live, survived = replace(survived, match(0:1, icu), 0))
  expect_match(said(nearly, estimator = "plugin", bootstrap = 20), "replicates: some.*`site` = annex")
})

test_that("cr_online() does not advise an estimator that it refuses", {
  said <- warnings_of(fit_with(using = cr_online, nuisance = list(mu1 = rep(0, 800), propensity = rep(0.1, 800))))
  expect_match(said, "outside 0 to 1")
  expect_false(grepl("tmle", said))
})
