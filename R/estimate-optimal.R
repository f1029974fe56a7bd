#' Learn the best rule for a scarce treatment
#'
#' Learns each person's expected effect, serves people in order of it, and
#' estimates the cluster's mean outcome at each capacity. The work is cross-fitted:
#' no row's outcome reaches its own estimated effect or nuisance predictions.
#'
#' The interval is for the value of the rule that was learned, which approaches
#' the best possible rule's as the data grow. If effects tie, or are zero, for a
#' positive share of people, only [cr_online()] is sure to give valid intervals. A
#' message says so when the data leave room for that.
#'
#' @inheritParams cr_gformula
#' @param by One-sided formula for what the learned rule may look at. `NULL` means
#'   all the covariates.
#' @param regime Regimes to value beside the learned one, which is named
#'   `"optimal"`. Given as in [cr_gformula()], or `NULL`.
#' @param estimator String: `"aipw"` or `"tmle"`.
#' @param folds Whole number of cross-fitting folds, at least 2.
#' @param bootstrap Whole number of replicates, each of which learns the rule
#'   again. With 0, intervals use the influence function.
#' @param maximize Logical. `FALSE` for a harmful outcome, such as death.
#' @param exhaust Logical. `TRUE` uses every unit, even on people whom it is
#'   estimated to harm.
#' @return A [cr_fit]. [predict()][predict.cr_fit] gives the estimated effects of
#'   new people.
#' @examples
#' best <- cr_optimal(
#'   survived ~ age + sofa + sepsis, "icu", simulated_icu,
#'   capacity = c(0, 0.25, 0.5, 1), regime = list(sickest = ~ sofa), seed = 1
#' )
#' best
#' predict(best, data.frame(age = c(45, 80), sofa = c(7, 1), sepsis = 0))
#' plot(best, type = "effects", capacity = 0.25)
#' @export
cr_optimal <- function(formula, treatment, data, by = NULL, capacity = NULL, cluster_size = Inf,
                       regime = NULL, ..., estimator = "aipw", learner = "stack", nuisance = NULL,
                       folds = 5, bootstrap = 0, id = NULL, weights = NULL, trim = 0.01,
                       maximize = TRUE, exhaust = FALSE,
                       na.action = stats::na.omit, # nolint: object_name_linter.
                       level = 0.95, seed = NULL, threads = NULL, progress = interactive(), keep_data = NULL) {
  check_no_dots(...)
  check_given(c("formula", "treatment", "data"))
  check_choice(estimator, "estimator", c("aipw", "tmle"))
  cross_fitted("optimal", given_arguments(), default_learner = "stack")
}
