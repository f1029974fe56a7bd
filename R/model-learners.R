#' Learners
#'
#' The `learner` argument of [cr_gformula()], [cr_optimal()] and [cr_online()]
#' says how the outcome, the propensity and the effect are regressed on the
#' covariates. Give one learner for all, or a list by `outcome`, `propensity`
#' and `effect`; a role left out of the list keeps the default.
#'
#' * `"glm"`: linear or logistic regression on the formula as written.
#' * `"cells"`: the mean within each combination of the formula's variables.
#' * `"gam"`: a penalised spline for each numeric column and shrunken effects for
#'   each factor, with smoothness chosen from the data. It finds no interaction
#'   that the formula does not state. Splines are flat beyond the data's range.
#' * `"boost"`: boosted trees of depth three, stopped by cross-validation.
#' * `"stack"`: a cross-validated mix of `"gam"`, `"gam"` with products of two
#'   variables, `"boost"` and, for effects and continuous outcomes, a few sharp cut-offs.
#' * An R function, as below.
#'
#' @section An R function as a learner:
#' The function is called as `f(x, y, newx)` and returns one prediction, on the
#' scale of `y`, for each row of `newx`. `x` and `newx` are data frames of the
#' model matrix's numeric columns, without the intercept and with syntactic names.
#' If the function has arguments `family` (a [stats::family] object), `weights` or
#' `id`, it gets those too. It needs `weights` if the analysis has any.
#'
#' A wrapper with SuperLearner's signature, `f(Y, X, newX, family, obsWeights, id,
#' ...)`, which returns a list with `pred`, works as it is.
#'
#' Each call runs under a seed of its own, and R's random state is then restored.
#' For a learned regime or an online fit, the function is called four times for
#' each fit, so that no row's score or rank comes from a model that saw it. It is called
#' again in each of the `repeats`, so lower that for a slow learner. A
#' fit whose effect learner is a function keeps its training rows, and
#' [predict()][predict.cr_fit] calls the function again.
#'
#' @name cr_learners
#' @examples
#' lasso <- function(x, y, newx, family, weights) {
#'   fit <- glmnet::cv.glmnet(as.matrix(x), y, weights = weights, family = family$family, nfolds = 3)
#'   predict(fit, as.matrix(newx), s = "lambda.min", type = "response")
#' }
#' forest <- function(x, y, newx, weights) {
#'   fit <- ranger::ranger(
#'     x = x, y = y, case.weights = weights, num.trees = 50, min.node.size = 50, num.threads = 1
#'   )
#'   predict(fit, newx, num.threads = 1)$predictions
#' }
#' smooth <- function(x, y, newx, family, weights) {
#'   fit <- mgcv::gam(y ~ s(age, k = 5) + sofa + sepsis, family, cbind(x, y), weights = weights)
#'   predict(fit, newx, type = "response")
#' }
#' learners <- list(glmnet = lasso, ranger = forest, mgcv = smooth)
#' for (package in names(learners)) {
#'   if (requireNamespace(package, quietly = TRUE)) {
#'     print(coef(cr_gformula(
#'       survived ~ age + sofa + sepsis, "icu", simulated_icu, ~ sofa,
#'       capacity = 0.3, estimator = "aipw", folds = 2, seed = 1,
#'       learner = list(outcome = learners[[package]])
#'     )))
#'   }
#' }
NULL

#' @param learner Any object.
#' @param default String.
#' @return List by role.
#' @noRd
check_learners <- function(learner, default) {
  roles <- c("outcome", "propensity", "effect")
  if (is.character(learner) && !is.null(names(learner))) {
    learner <- as.list(learner)
  }
  if (!is.list(learner)) {
    learner <- stats::setNames(rep(list(learner), 3), roles)
  }
  if (length(intersect(names(learner), roles)) != length(learner)) {
    abort_argument("learner", "named by outcome, propensity or effect", names(learner) %||% learner)
  }
  lapply(stats::setNames(roles, roles), function(role) {
    chosen <- learner[[role]] %||% default
    if (is.function(chosen)) {
      return(chosen)
    }
    unname(check_choice(chosen, "learner", c("glm", "cells", "gam", "boost", "stack")))
  })
}

#' @param learner String, function or `NULL`.
#' @noRd
learner_name <- function(learner) {
  if (is.function(learner)) "function" else learner
}

#' @param learner String or function.
#' @noRd
is_flexible <- function(learner) {
  is.function(learner) || !learner %in% c("glm", "cells")
}

#' @param learner String, function or `NULL`.
#' @noRd
takes_weights <- function(learner) {
  !is.function(learner) || any(c("weights", "obsWeights") %in% names(learner_arguments(learner)))
}

#' The arguments to call a learner with, each naming what to pass
#'
#' Passing names, not values, keeps the data out of the learner's calls and messages.
#'
#' @param learner Function.
#' @noRd
learner_arguments <- function(learner) {
  takes <- names(formals(learner))
  # SuperLearner's tuned wrappers are written function(...) SL.ranger(..., mtry = 2).
  if (all(c("Y", "X", "newX") %in% takes) || identical(takes[1], "...")) {
    optional <- c(family = "family", obsWeights = "weights", id = "id")
    passed <- c(Y = "y", X = "x", newX = "newx", optional[names(optional) %in% takes | "..." %in% takes])
  } else {
    optional <- c(family = "family", weights = "weights", id = "id")
    passed <- c("x", "y", "newx", optional[names(optional) %in% takes])
  }
  lapply(passed, as.name)
}

#' A design as the data frame that an R learner gets
#'
#' @param design `cr_design`.
#' @noRd
learner_frame <- function(design) {
  matrix <- expand_rows(design, seq_len(design$rows * design$copies))
  columns <- which(design$assign > 0)
  as_frame(
    lapply(columns, function(j) unname(matrix[, j])), nrow(matrix),
    make.names(gsub("`", "", design$names[columns]), unique = TRUE)
  )
}

#' Fit an R learner to what Java asked, and predict
#'
#' @param learner Function.
#' @param question Named list: `role`, `rows`, `target`, `weights`, `id`, `family`, `seed`.
#' @param frame Data frame of the whole training design.
#' @param newx Data frame.
#' @param weighted Logical. Whether the user gave weights.
#' @noRd
call_learner <- function(learner, question, frame, newx, weighted) {
  family <- if (question$family == "binomial") stats::binomial() else stats::gaussian()
  copies <- learner_copies(question, weighted, takes_weights(learner))
  # Large weights give glm() a start from which it diverges.
  scale <- if (weighted) mean(question$weights) else 1
  given <- list2env(list(
    x = take_rows(frame, question$rows[copies]), y = question$target[copies], newx = newx,
    family = family, id = question$id[copies],
    weights = if (anyDuplicated(copies)) rep(1, length(copies)) else question$weights / scale
  ))
  predictions <- in_context(
    do.call(learner, learner_arguments(learner), envir = given),
    "The ", question$role, " learner failed: "
  )
  check_predictions(if (is.list(predictions)) predictions[["pred"]] else predictions, question, newx)
}

#' Without the user's weights, a weight is how often the bootstrap drew the row
#'
#' @param question Named list.
#' @param weighted,takes_weights Logicals.
#' @noRd
learner_copies <- function(question, weighted, takes_weights) {
  rows <- seq_along(question$rows)
  if (weighted && !takes_weights) {
    cr_abort("The ", question$role, " learner has no argument for weights. Add `weights` to it.")
  }
  if (takes_weights) rows else rep(rows, question$weights)
}

#' @param predictions Any object.
#' @param question Named list.
#' @param newx Data frame.
#' @noRd
check_predictions <- function(predictions, question, newx) {
  if (!is.numeric(predictions) || length(predictions) != nrow(newx) || !all(is.finite(predictions))) {
    cr_abort(
      "The ", question$role, " learner must return a finite number for each of the ",
      count_of(nrow(newx), "row"), " of `newx`, but returned ", describe(predictions),
      if (is.numeric(predictions) && anyNA(predictions)) " with missing values", "."
    )
  }
  predictions <- as.double(predictions)
  if (question$family == "binomial") {
    # A linear model's chances may stray a little. Log odds stray a lot.
    check_chances(predictions, paste("the", question$role, "learner's result"), margin = 0.25)
    predictions <- pmin(1, pmax(0, predictions))
  }
  predictions
}
