# What cr_groups(), cr_sensitivity() and cr_card() share: each repeats the fit's cross-fitting, and asks
# something new of the rows' AIPW scores.

#' @param fit,capacity Any objects.
#' @param cohort List of the fit's `data` and `nuisance`.
#' @return List of the `fit`, the `spec` restated for the question, and the `cohort`.
#' @noRd
pose_scored <- function(fit, capacity, cohort = kept_cohort(fit)) {
  spec <- check_fit(fit)$spec
  if (!is.null(capacity)) spec <- with_capacity(spec, capacity)
  if (fit$method == "exact") {
    return(list(fit = fit, spec = spec))
  }
  spec$estimator <- "aipw"
  list(fit = fit, spec = with_resampling(spec, present = FALSE, bootstrap = 0), cohort = cohort)
}

#' @param task String.
#' @param question List from [pose_scored()].
#' @param options Named list of the task's further input.
#' @param execution List from [check_execution()].
#' @noRd
answer_scored <- function(task, question, options, execution) {
  spec <- question$spec
  options <- c(options, spec[c("level", "estimator", "folds", "bootstrap")])
  options$repeats <- if (is_first_release(spec)) 1 else spec$repeats
  result <- run_study(task, spec, question$cohort, options, execution)
  result$grid <- result_keys(result, spec)
  result
}

#' The warnings that a question earns, beyond those that the fit gave
#'
#' @param question List from [pose_scored()].
#' @param result Named list from [answer_scored()].
#' @param more Character vector of the question's own.
#' @noRd
scored_warnings <- function(question, result, more = NULL) {
  usual <- c(
    positivity_warning(list(table = result$grid, positivity = result)), incident_warnings(result, question$spec)
  )
  warnings <- c(setdiff(usual, question$fit$warnings), more)
  for (text in warnings) cr_warn(text)
  warnings
}

#' The fit's cohort, and the same people's rows of a data frame that may have more columns
#'
#' @param fit `cr_fit`.
#' @param data Data frame, or `NULL`.
#' @return List of the `cohort`, and the `people` with all their columns.
#' @noRd
with_more_columns <- function(fit, data) {
  if (is.null(data)) {
    return(list(cohort = kept_cohort(fit), people = kept_cohort(fit)$data))
  }
  data <- check_data(data)
  cohort <- fit$cohort
  if (is.null(cohort) && length(fit$spec$supplied) > 0) kept_cohort(fit)
  if (is.null(cohort) || nrow(data) != fit$nobs) {
    again <- suppressWarnings(read_cohort(fit$spec, data, NULL))
    data <- take_rows(data, again$rows)
    cohort <- cohort %||% again
  }
  if (nrow(data) != fit$nobs) {
    cr_abort(
      "`data` has ", count_of(nrow(data), "usable row"), ", but the fit used ", big(fit$nobs),
      ". Give the data that it was fitted to."
    )
  }
  shared <- intersect(names(cohort$data), names(data))
  given <- as_in_fit(read_columns(data, shared, ids = fit$spec$id$columns), prototypes_of(fit$spec), growing = TRUE)
  moved <- Filter(function(column) !same_values(given[[column]], cohort$data[[column]]), shared)
  if (length(moved) > 0 || length(shared) == 0) {
    cr_abort(
      "`data` does not match the fit's rows in ", enumerate(if (length(shared) > 0) moved else names(cohort$data), "`"),
      ". Give the data that it was fitted to, in the same order, with the new columns added."
    )
  }
  data[setdiff(names(cohort$data), shared)] <- cohort$data[setdiff(names(cohort$data), shared)]
  list(cohort = cohort, people = data)
}

#' A model of the covariates alone, as the treatment's model has them, or else the outcome's
#'
#' @param spec List.
#' @param data Data frame.
#' @param roles Character vector, in order of preference.
#' @return List from [bind_model()], or `NULL` if there are none.
#' @noRd
covariate_model <- function(spec, data, roles = c("propensity", "outcome")) {
  for (model in spec$models[intersect(roles, names(spec$models))]) {
    stated <- list(terms = lapply(model$terms, function(term) model$expressions[term]))
    terms <- covariate_terms(stated, spec$treatment$columns, data)
    if (length(terms$terms) > 0) {
      return(bind_model(terms, model$env, data))
    }
  }
}

#' The capacity to show if there is room for one: the nearest to observed practice that leaves a choice
#'
#' @param fit `cr_fit`.
#' @param capacities Numeric vector.
#' @noRd
focal_capacity <- function(fit, capacities = fit$table$capacity) {
  if (!is.null(fit$spec$scarcity)) {
    return(spread_out(capacities, 1))
  }
  size <- cluster_span(fit$spec$cluster_size)
  inside <- capacities[capacities > 0 & capacities < size]
  if (length(inside) > 0) capacities <- inside
  capacities[which.min(abs(capacities / size - (fit$observed[["treated"]] %||% 0.3)))]
}

#' The capacity at which everyone could be treated
#'
#' @param cluster_size Number.
#' @noRd
cluster_span <- function(cluster_size) {
  attr(cluster_size, "span") %||% if (is.finite(cluster_size)) cluster_size else 1
}

#' @param capacity Any object.
#' @param fit `cr_fit`.
#' @noRd
one_capacity <- function(capacity, fit) {
  if (is.list(capacity) || length(treatment_columns(fit$table)) > 1) {
    capacity <- capacity %||% supply_at(fit$table, match(focal_capacity(fit), fit$table$capacity))
    return(supply_at(fit$table, which(has_supply(fit$table, capacity))[1]))
  }
  if (length(capacity) > 1) {
    abort_argument("capacity", "one number", capacity)
  }
  if (is.null(capacity)) focal_capacity(fit) else check_capacity(capacity, capacity_scale(fit$spec))
}

#' A result's rows at one capacity
#'
#' @param table Data frame with an attribute `about`.
#' @param capacity Any object, or `NULL` for the one nearest to that which the result names.
#' @noRd
at_capacity <- function(table, capacity) {
  capacity <- capacity %||% supply_at(table, which.min(abs(table$capacity - about_table(table)$focal)))
  table[has_supply(table, capacity), ]
}
