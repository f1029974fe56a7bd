plugin_by_glm <- function(formula, data, family = binomial()) {
  nuisance <- glm_nuisances(formula, icu ~ 1, data, family)
  by_formula(data$survived, data$icu, data$sofa, nuisance, 10, 3)$plugin
}

plugin_of <- function(formula, data = patients, ...) {
  fit <- quietly(cr_gformula(formula, "icu", data, ~ sofa, 3, 10, bootstrap = 0, ...))
  unname(coef(fit))
}

test_that("formulas give what glm() gives", {
  cutoff <- 60
  formulas <- list(
    survived ~ icu * band + age,
    survived ~ icu * poly(age, 3) + splines::ns(sofa, 3),
    survived ~ factor(icu) / sofa + I(age > cutoff),
    survived ~ I(icu * age) + poly(sofa * icu, 2) + log(age),
    survived ~ splines::ns(sofa + 2 * icu, df = 3) + scale(age),
    survived ~ 0 + band:icu + ordered(band) + offset(age / 100),
    survived ~ (icu + sofa + sepsis)^2 - sofa:sepsis,
    survived ~ icu + C(band, contr.poly, 1),
    survived ~ .,
    survived ~ . - ward + icu:sofa
  )
  for (formula in formulas) {
    expect_within(plugin_of(formula), plugin_by_glm(formula, patients), 1e-8)
  }
})

test_that("the treatment may sit inside a factor that needs both its values", {
  expected <- plugin_of(survived ~ icu * band)
  expect_equal(plugin_of(survived ~ interaction(icu, band)), expected)
  expect_equal(plugin_of(survived ~ relevel(factor(icu), "1") * band), expected)
})

test_that("a formula without the treatment fits each arm on its own", {
  expect_within(plugin_of(survived ~ age + band), plugin_by_glm(survived ~ icu * (age + band), patients), 1e-8)
})

test_that("a continuous outcome gets linear regression", {
  data <- changed(survived = age / 10 + sofa * icu + sin(seq_along(age)))
  formula <- survived ~ icu * band + age
  expect_within(plugin_of(formula, data), plugin_by_glm(formula, data, gaussian()), 1e-10)
})

test_that("aliased columns are dropped as glm() drops them, and named", {
  data <- changed(twice = 2 * age + sofa, never = icu * (band == "high"))
  formula <- survived ~ age + sofa + twice + never + icu * band
  expect_within(plugin_of(formula, data), plugin_by_glm(formula, data), 1e-7)
  expect_match(printed(quietly(fit_with(formula = formula, data = data))), "aliased: `twice` and `icu:bandhigh`")
})

test_that("a nearly collinear column that glm() keeps is kept", {
  data <- changed(year = 2000 + sofa, stamp = 1.7e9 + age)
  expect_within(
    plugin_of(survived ~ icu * stamp + year + I(year^2) + I(year^3), data),
    plugin_by_glm(survived ~ icu * age + poly(sofa, 3), data), 1e-6
  )
})

test_that("the cells learner gives the empirical means", {
  saturated <- plugin_by_glm(survived ~ icu * band * sepsis, patients)
  expect_within(plugin_of(survived ~ band + sepsis, learner = "cells"), saturated, 1e-9)
  expect_within(plugin_of(survived ~ icu + band + sepsis, learner = "cells"), saturated, 1e-9)
})

test_that("a dot in the propensity model leaves out the outcome", {
  data <- patients[c("survived", "icu", "age", "sofa", "sepsis")]
  expect_equal(values_of(treatment = icu ~ ., data = data), values_of())
})

test_that("a variable may come from outside the data, as in glm()", {
  years <- patients$age
  expect_equal(values_of(formula = survived ~ years + sofa + sepsis), values_of())
  holed <- changed(sofa = replace(sofa, 1, NA))
  expect_equal(
    quietly(values_of(formula = survived ~ ifelse(sofa >= 0, years, 0) + sofa + sepsis, data = holed)),
    values_of(data = patients[-1, ])
  )
})

test_that("a formula that has no meaning under another treatment is refused", {
  expect_refusal(plugin_of(survived ~ I(icu - mean(icu)) + age), "no clear value")
  expect_refusal(plugin_of(survived ~ patients$icu + age), "bare column names")
  expect_refusal(plugin_of(survived ~ I(icu == 2) + age), "whether or not a person is treated")
  expect_refusal(plugin_of(survived ~ age + (1 | ward)), "random effect")
})
