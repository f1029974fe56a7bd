#' True values under a known law
#'
#' Computes a regime's value exactly, with no data: for planning, teaching, or
#' checking an estimator in a simulation.
#'
#' @inheritParams cr_gformula
#' @param law Data frame with a row for each kind of person. It has the columns
#'   `prob` (shares that sum to 1), `mu0` and `mu1` (mean outcomes without and with
#'   treatment), and those that the regimes rank on. For [several treatments][cr_treatments], each has a
#'   `mu.NAME` in place of `mu1`.
#' @param seed Whole number, for a regime that needs Monte Carlo.
#' @return A [cr_fit] whose standard errors are 0.
#' @examples
#' law <- data.frame(
#'   severity = 3:1, prob = c(0.2, 0.3, 0.5), mu0 = c(0.3, 0.55, 0.8), mu1 = c(0.7, 0.7, 0.75)
#' )
#' truth <- cr_exact(law, ~ severity, capacity = c(0, 5, 20), cluster_size = 20)
#' truth
#' cr_counts(truth, capacity = 5)
#' @export
cr_exact <- function(law, regime, capacity = NULL, cluster_size = Inf, ..., seed = 1) {
  check_no_dots(...)
  check_given(c("law", "regime"))
  law <- check_data(law, "law")
  spec <- list(
    regimes = lapply(check_regimes(regime, learns = FALSE), bind_regime, law, character()),
    cluster_size = check_cluster_size(cluster_size), estimator = "exact", level = 0.95,
    seed = check_seed(seed), draws = check_draws(), maximize = TRUE, scarcity = bind_scarcity(capacity, law)
  )
  if (any(vapply(load_parts(spec$scarcity), `[[`, TRUE, "modelled"))) {
    cr_abort(
      "A known law has nobody to model a ", spec$scarcity$name, " from. Give it as a one-sided formula. ",
      "For stays that vary within a kind of person, give that kind a row for each."
    )
  }
  spec$scarce <- scarce_names(capacity)
  check_treatments(spec)
  spec <- with_capacity(spec, capacity)
  check_scarcity(spec)
  law <- read_law(law, spec)
  if (!is.null(spec$scarcity)) load_gaps(spec, law)
  spec$scarcity <- settle_scarcity(spec$scarcity, law)
  spec$prototypes <- column_prototypes(law, regime_bounds(spec$regimes))
  spec$regimes <- lapply(spec$regimes, settle_regime, law)
  result <- run_job("exact", law_input(spec, law))
  result$vcov <- numeric(length(result$estimate)^2)
  result$df <- Inf
  new_fit("exact", spec, result, law = law)
}

#' @param law Data frame.
#' @param spec List.
#' @noRd
read_law <- function(law, spec) {
  own <- paste0("mu.", spec[["scarce"]])
  if (!has_several(spec) && own %in% names(law)) law$mu1 <- law[[own]]
  needed <- c("prob", law_means(spec))
  bounds <- c(list(bind_columns(needed), bind_whole(law)), load_amounts(spec$scarcity), regime_bounds(spec$regimes))
  law <- read_complete(bounds, with_outside(law, bounds), "law")
  for (column in needed) {
    if (!is.numeric(law[[column]])) {
      abort_argument(paste0("law$", column), "numeric", law[[column]])
    }
  }
  check_chances(law$prob, "law$prob")
  if (abs(sum(law$prob) - 1) > 1e-6) {
    cr_abort("`law$prob` sums to ", signif(sum(law$prob), 7), ", not 1. Divide it by its sum.")
  }
  law
}

#' @param spec List.
#' @param law Data frame.
#' @noRd
law_input <- function(spec, law) {
  supply <- scarcity_input(spec$scarcity, law, spec$cluster_size)
  means <- stats::setNames(law[law_means(spec)], paste0("mu", seq_along(law_means(spec)) - 1))
  c(list(weights = law$prob), means, spec[c("seed", "draws")], supply, regimes_input(spec, law))
}

#' The columns of a law that hold each arm's means
#'
#' @param spec List.
#' @noRd
law_means <- function(spec) {
  c("mu0", if (has_several(spec)) paste0("mu.", spec$scarce) else "mu1")
}
