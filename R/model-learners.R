#' Learners
#'
#' The `learner` argument of [cr_gformula()], [cr_optimal()] and [cr_online()]
#' says how the outcome, the propensity and the effect are regressed on the
#' covariates. Give one learner for all, or a list by `outcome`, `propensity`
#' and `effect`; a role left out of the list keeps the default. Censored times add the role
#' `censoring`: see [cr_horizon()].
#'
#' * `"glm"`: linear or logistic regression on the formula as written.
#' * `"cells"`: the mean within each combination of the formula's variables.
#' * `"gam"`: a penalised spline for each numeric column and shrunken effects for
#'   each factor, with smoothness chosen from the data. It finds no interaction
#'   that the formula does not state. Splines are flat beyond the data's range.
#' * `"boost"`: boosted trees of depth three, stopped by cross-validation.
#' * `"stack"`: a cross-validated mix of `"gam"`, `"gam"` with products of two
#'   variables, `"boost"` and, for effects and continuous outcomes, a few sharp cut-offs. If covariates are seen to
#'   act together, and a test fit predicts well enough, a small neural network joins them. It learns ratios, gaps and
#'   the worst of several signs, from the eight numeric covariates that matter most. The fit then takes longer.
#' * [cr_tree()], for the effect only: a few priority classes that fit on a card.
#' * An R function, as below.
#'
#' @section Many covariates:
#' With more than 16 covariates, `"gam"`, `"boost"` and `"stack"` first screen them, within each set of
#' training rows. Those that clearly matter, alone or in a product, keep a shape of their own: from 4 to
#' about 60, with more for more rows. The rest are not dropped, but enter through one shrunken linear
#' score. So time grows in proportion to the covariates, up to the limit of 2,000 columns.
#'
#' @section An R function as a learner:
#' The function is called as `f(x, y, newx)` and returns one prediction, on the
#' scale of `y`, for each row of `newx`. `x` and `newx` are data frames of the
#' model matrix's numeric columns, without the intercept and with syntactic names.
#' If the function has arguments `family` (a [stats::family] object), `weights` or
#' `id`, it gets those too. For a binary `y` it must return chances, not class labels. A data
#' frame of one column will do.
#'
#' A bootstrap replicate gives it repeated rows. If the analysis has `weights`, the function
#' must act on them. A few trial calls find out, and one that ignores them is refused. Many
#' of SuperLearner's wrappers do, such as those for step, randomForest, svm and earth.
#'
#' A wrapper with SuperLearner's signature, `f(Y, X, newX, family, obsWeights, id,
#' ...)`, which returns a list with `pred`, works as it is.
#'
#' Each call runs under a seed of its own, and R's random state is then restored. On a future
#' plan's workers it does not see your `options()`.
#' For a learned regime or an online fit, the function is called four times for
#' each fit, so that no row's score or rank comes from a model that saw it. It is called
#' again in each of the `repeats`, so lower that for a slow learner. A
#' fit whose effect learner is a function keeps its training rows, and
#' [predict()][predict.cr_fit] calls the function again.
#'
#' @references
#' van der Laan, M. J., Polley, E. C. and Hubbard, A. E. (2007). Super learner. *Statistical Applications in Genetics
#' and Molecular Biology*, 6(1).
#'
#' Kennedy, E. H. (2023). Towards optimal doubly robust estimation of heterogeneous causal effects. *Electronic Journal
#' of Statistics*, 17, 3008-3049.
#'
#' Nie, X. and Wager, S. (2021). Quasi-oracle estimation of heterogeneous treatment effects. *Biometrika*, 108, 299-319.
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

check_learners <- function(learner, default, learns) {
  if (inherits(learner, "cr_tree")) {
    learner <- list(effect = learner)
  }
  roles <- c(model_roles, "censoring")
  if (is.character(learner) && !is.null(names(learner))) {
    learner <- as.list(learner)
  }
  if (!is.list(learner)) {
    learner <- stats::setNames(rep(list(learner), length(roles)), roles)
  }
  if (length(intersect(names(learner), roles)) != length(learner)) {
    abort_argument("learner", "named by outcome, propensity, censoring or effect", names(learner) %||% learner)
  }
  lapply(stats::setNames(roles, roles), function(role) {
    chosen <- learner[[role]] %||% (if (role == "censoring") learner[["outcome"]]) %||% default
    if (inherits(chosen, "cr_tree")) {
      if (role != "effect" || !learns) {
        cr_abort("cr_tree() only learns a rule. Give it to cr_optimal() as `learner = list(effect = cr_tree())`.")
      }
      return(structure("tree", depth = chosen$depth))
    }
    if (is.function(chosen)) {
      return(chosen)
    }
    unname(check_choice(chosen, "learner", c("glm", "cells", "gam", "boost", "stack")))
  })
}

learner_name <- function(learner) {
  if (is.function(learner)) "function" else as.vector(learner)
}

# A question to a saved fit must find the models that the fit had.
learner_input <- function(spec, role) {
  name <- learner_name(spec$learners[[role]])
  if (name == "stack" && !has_network(spec)) "earlier stack" else name
}

has_network <- function(spec) {
  spec$edition >= 4
}

is_flexible <- function(learner) {
  is.function(learner) || !learner %in% c("glm", "cells")
}
