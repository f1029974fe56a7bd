# What cr_groups(), cr_sensitivity() and cr_card() share: each asks something new of the rows' AIPW scores. A
# fit that did not keep them has its cross-fitting repeated.

# Gives a list of the `fit`, the `spec` restated for the question, and the `cohort`.
pose_scored <- function(fit, capacity, cohort = kept_cohort(fit)) {
  spec <- fit$spec
  if (!is.null(capacity)) spec <- with_capacity(spec, capacity)
  if (fit$method == "exact") {
    return(list(fit = fit, spec = spec))
  }
  spec$estimator <- "aipw"
  list(fit = fit, spec = with_resampling(spec, present = FALSE, bootstrap = 0), cohort = cohort)
}

# `reads`: the roles whose designs Java needs even if the scores were kept.
answer_scored <- function(task, question, options, execution, reads = character()) {
  spec <- question$spec
  options <- c(options, question$fit[["scores"]])
  if (!is.null(options[["kept.fold"]]) && !has_target_rows(spec)) {
    # A few ids' degrees of freedom depend on how their covariates differ. The limit is Java's, in UnlikeIds.
    few_ids <- isTRUE(question$fit$units <= 30)
    question$cohort$unread <- setdiff(c(model_roles, "censoring"), c(reads, if (few_ids) "outcome"))
  }
  options <- c(options, spec[c("level", "estimator", "folds", "bootstrap")])
  options$repeats <- if (is_first_release(spec)) 1 else spec$repeats
  result <- run_study(task, spec, question$cohort, options, execution)
  result$grid <- result_keys(result, spec)
  result
}

# Gives the warnings that a question earns beyond the fit's. `more` is a list of its own findings.
scored_warnings <- function(question, result, more = NULL) {
  spec <- question$spec
  usual <- sentences(c(list(positivity_finding(result$grid, result)), incident_findings(result, spec)), spec)
  warnings <- c(setdiff(usual, question$fit$warnings), sentences(more, spec))
  for (text in warnings) cr_warn(text)
  warnings
}

# The fit's cohort, and the same people's rows of a data frame that may have more columns. Gives a list of the `cohort`,
# and the `people` with all their columns.
with_more_columns <- function(fit, data) {
  UseMethod("with_more_columns", fit$spec$supply)
}

#' @export
with_more_columns.cr_supply <- function(fit, data) {
  if (is.null(data)) {
    return(list(cohort = kept_cohort(fit), people = kept_cohort(fit)$data))
  }
  data <- check_data(data)
  cohort <- fit$cohort
  if (is.null(cohort) && (length(fit$spec$supplied) > 0 || has_target_rows(fit$spec))) kept_cohort(fit)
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

# A model of the covariates alone, as the treatment's model has them, or else the outcome's. Gives a list from
# bind_model(), or `NULL` if there are none.
covariate_model <- function(spec, data, roles = c("propensity", "outcome")) {
  for (model in spec$models[intersect(roles, names(spec$models))]) {
    stated <- list(terms = lapply(model$terms, function(term) model$expressions[term]))
    terms <- covariate_terms(stated, spec$treatment$columns, data)
    if (length(terms$terms) > 0) {
      # The same environment, as it may hold what gaps are filled with.
      return(replace(bind_model(terms, model$env, data), "env", list(model$env)))
    }
  }
}

# The capacity to show if there is room for one: the nearest to observed practice that leaves a choice.
focal_capacity <- function(fit, capacities = fit$table$capacity) {
  scale <- capacity_scale(fit$spec)
  if (!scale$counts_people) {
    return(spread_out(capacities, 1))
  }
  inside <- capacities[capacities > 0 & capacities < scale$span]
  if (length(inside) > 0) capacities <- inside
  capacities[which.min(abs(capacities / scale$span - (fit$observed[["treated"]] %||% 0.3)))]
}

one_capacity <- function(capacity, fit) {
  if (is.list(capacity) || length(treatment_columns(fit$table)) > 1) {
    capacity <- capacity %||% supply_at(fit$table, match(focal_capacity(fit), fit$table$capacity))
    return(supply_at(fit$table, which(has_supply(fit$table, capacity))[1]))
  }
  if (length(capacity) > 1) {
    abort_argument("capacity", "one number", capacity)
  }
  if (is.null(capacity)) focal_capacity(fit) else supply_amounts(fit$spec$supply, fit$spec, capacity)$capacity
}

# A result's rows at one capacity.
at_capacity <- function(table, capacity) {
  capacity <- capacity %||% supply_at(table, which.min(abs(table$capacity - about_table(table)$focal)))
  table[has_supply(table, capacity), ]
}

# What a table of answers needs to know of its fit, in order to print and plot itself.
about_fit <- function(fit, capacities) {
  spec <- fit$spec
  list(
    outcome = outcome_label(spec), axis = axis_label(spec), binary = !is.null(spec$codings$outcome),
    words = if (fit$method == "exact") "the outcome" else outcome_words(spec), unit = time_unit(spec),
    would = if (fit$method != "exact" && !is.null(spec$codings$outcome)) outcome_verb(spec),
    lasting = lasting_words(spec),
    scale = capacity_scale(spec), level = spec$level, focal = focal_capacity(fit, capacities),
    intervals = if (fit$method != "exact") paste(percent(spec$level), "intervals, by AIPW.")
  )
}

about_table <- function(table) {
  about_of(table) %||%
    cr_abort("This table lost its description when it was subset. Use the whole result.")
}
