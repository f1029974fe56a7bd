by_glm <- function(x, y, newx, family, weights) {
  predict(suppressWarnings(glm(y ~ ., family, x, weights = weights)), newx, type = "response")
}

test_that("an R function that calls glm() gives the built-in glm's results", {
  expect_equal(values_of(learner = by_glm, folds = 3), values_of(folds = 3), tolerance = 1e-6)
  pooled <- survived ~ icu * band + age + sofa
  expect_equal(
    values_of(formula = pooled, learner = by_glm, folds = 2, weights = ~ age),
    values_of(formula = pooled, folds = 2, weights = ~ age),
    tolerance = 1e-6
  )
})

test_that("a wrapper with SuperLearner's signature works as it is", {
  wrapper <- function(Y, X, newX, family, obsWeights, ...) { # nolint: object_name_linter.
    list(pred = by_glm(X, Y, newX, family, obsWeights), fit = NULL)
  }
  for (learner in list(wrapper, function(...) wrapper(..., tuning = 2))) {
    expect_equal(values_of(learner = learner, folds = 3), values_of(folds = 3), tolerance = 1e-6)
  }
})

test_that("a function without weights gets the bootstrap's rows repeated", {
  bare <- function(x, y, newx) by_glm(x, y, newx, binomial(), rep(1, length(y)))
  expect_equal(values_of(learner = bare, folds = 1, bootstrap = 5), values_of(bootstrap = 5), tolerance = 1e-5)
  expect_refusal(fit_with(learner = bare, weights = ~ age), "no argument for weights")
})

test_that("an R effect learner predicts for new people", {
  effects <- function(learner) predict(quietly(fit_with(using = cr_optimal, learner = learner, by = ~ sofa)), patients)
  expect_equal(
    effects(list(outcome = "glm", propensity = "glm", effect = by_glm)), effects("glm"),
    tolerance = 1e-8
  )
  unweighted <- function(x, y, newx) predict(lm(y ~ ., x), newx)
  on_all <- function(effect) {
    learner <- list(outcome = "glm", propensity = "glm", effect = effect)
    predict(quietly(fit_with(using = cr_optimal, learner = learner)), patients)
  }
  expect_equal(on_all(unweighted), on_all("glm"), tolerance = 1e-8)
})

test_that("a random R learner is repeatable, and leaves R's generator alone", {
  noisy <- function(x, y, newx) mean(y) + runif(nrow(newx), -0.1, 0.1)
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(values_of(learner = noisy, threads = 1), values_of(learner = noisy, threads = 2))
  expect_identical(.Random.seed, before)
})

test_that("a failing learner is named, and the next call works", {
  expect_refusal(fit_with(learner = function(x, y, newx) stop("no luck")), "outcome learner failed: no luck")
  expect_refusal(fit_with(learner = function(x, y, newx) 0.5), "each of the 800 rows")
  expect_refusal(fit_with(learner = function(x, y, newx) rep(-2, nrow(newx))), "not log odds")
  expect_s3_class(fit_with(), "cr_fit")
})

test_that("the help page's glmnet, ranger and mgcv learners estimate the true value", {
  for (package in c("glmnet", "ranger", "mgcv")) skip_if_not_installed(package)
  script <- suppressWarnings(utils::example("cr_learners", "clusterregimes", give.lines = TRUE))
  skip_if(is.null(script), "The help pages are not installed.")
  page <- new.env()
  utils::capture.output(eval(parse(text = script), page))
  truth <- coef(cr_exact(attr(simulated_icu, "law"), ~ sofa, 0.3))
  expect_length(page$learners, 3)
  for (learner in page$learners) {
    value <- quietly(values_of(data = simulated_icu, learner = learner, folds = 2, capacity = 0.3))
    expect_within(value$estimate, truth, 3.5 * value$std.error)
  }
})

test_that("class labels are refused, and a data frame of one column is taken", {
  returning <- function(shape) function(x, y, newx) shape(by_glm(x, y, newx, binomial(), rep(1, length(y))))
  for (shape in c(round, function(p) p > 0.5, function(p) factor(p > 0.5), function(p) data.frame(round(p)))) {
    expect_refusal(fit_with(learner = list(outcome = returning(shape))), "outcome learner returned class labels")
  }
  expect_equal(values_of(learner = returning(data.frame), folds = 1), values_of(), tolerance = 1e-6)
  expect_refusal(fit_with(learner = returning(function(p) cbind(1 - p, p))), "that of the class 1")
})

test_that("a wrapper that ignores its weights is still resampled, and is refused the user's weights", {
  ignoring <- function(Y, X, newX, family, ...) { # nolint: object_name_linter.
    list(pred = by_glm(X, Y, newX, family, rep(1, length(Y))))
  }
  expect_equal(values_of(learner = ignoring, folds = 1, bootstrap = 5), values_of(bootstrap = 5), tolerance = 1e-5)
  noisy <- function(x, y, newx, weights) mean(y) + runif(nrow(newx), -0.01, 0.01)
  for (learner in c(ignoring, noisy)) {
    expect_refusal(fit_with(learner = learner, weights = ~ age), "accepts weights but ignores them")
  }
  known <- function(x, y, newx, weights) rep(0.35, nrow(newx))
  expect_s3_class(fit_with(learner = list(propensity = known), weights = ~ age), "cr_fit")
  seen <- NULL
  effect <- function(x, y, newx, weights) {
    seen <<- c(seen, anyDuplicated(y) > 0 && all(weights == 1))
    rep(mean(y), nrow(newx))
  }
  data <- changed(survived = age + sin(seq_along(age)))
  learner <- list(outcome = "glm", propensity = "glm", effect = effect)
  quietly(fit_with(using = cr_optimal, data = data, learner = learner, bootstrap = 2, folds = 2, repeats = 1))
  expect_equal(sum(seen), 2 * 2 * 4)
})
