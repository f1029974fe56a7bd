# A budget or a ward within a specification: its costs or stays, and what it may be combined with.

#' @param capacity Any object.
#' @param data Data frame.
#' @return List, or `NULL` for an ordinary capacity.
#' @noRd
bind_scarcity <- function(capacity, data) {
  if (inherits(capacity, "cr_scarcity")) {
    formula <- capacity$formula
    c(capacity[c("kind", "name", "arrivals")], list(
      modelled = length(formula) == 3, written = sub("^~", "", as_text(formula)),
      amount = bind_expressions(list(formula[[2]]), environment(formula), data)
    ))
  }
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @return Character vector of the columns that only the treated have.
#' @noRd
load_outcomes <- function(scarcity) {
  if (isTRUE(scarcity$modelled)) scarcity$amount$columns
}

#' @param formula Two-sided formula.
#' @param data Data frame.
#' @param treatment,reserved Character vectors of columns.
#' @noRd
bind_load_model <- function(formula, data, treatment, reserved) {
  stated <- parse_terms(formula, data, reserved)
  bind_model(covariate_terms(stated, treatment, data), environment(formula), data)
}

#' Refuse what has no meaning with this supply, or without one
#'
#' @param spec List.
#' @noRd
check_scarcity <- function(spec) {
  scarcity <- spec$scarcity
  singly <- !is.null(scarcity$arrivals)
  for (name in names(spec$regimes)) check_admits(spec$regimes[[name]], name, singly, scarcity)
  if (is.null(scarcity)) {
    return(invisible())
  }
  rounds <- scarcity$kind == "beds" && !singly
  if (rounds && spec$cluster_size > limits$listed_cluster_size) {
    cr_abort(
      "cr_beds() needs `arrivals`, for people who come one at a time, or else a `cluster_size` of at most ",
      big(limits$listed_cluster_size), " who come in each round."
    )
  }
  if (!rounds && is.finite(spec$cluster_size)) {
    where <- if (singly) "With `arrivals`" else "Under a budget"
    cr_abort(where, ", there is no finite cluster. Leave out `cluster_size`.")
  }
  if (!is.null(spec$parity)) {
    cr_abort("`parity` is not available with a budget or a ward. Use cr_groups() to see each group's chance.")
  }
  if (singly && isTRUE(spec$exhaust)) {
    cr_abort("With `arrivals`, `exhaust = TRUE` would be first come, first served. Use cr_lottery() as a `regime`.")
  }
  used <- intersect(load_outcomes(scarcity), c(ranking_columns(spec), columns_of(spec$models)))
  if (length(used) > 0 && length(used) == length(load_outcomes(scarcity))) {
    cr_abort(enumerate(used, "`"), " is seen only after treatment, so no regime or model may use it. Remove it.")
  }
}

#' @param regime `cr_regime`.
#' @param name String.
#' @param singly Logical. Whether people come one at a time.
#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @noRd
check_admits <- function(regime, name, singly, scarcity) {
  admits <- inherits(regime, "cr_admit") || isTRUE(regime$load$singly)
  if (singly && !admits && !inherits(regime, "cr_lottery")) {
    cr_abort(
      "\"", name, "\" ranks people, but with `arrivals` they come one at a time, so there is nobody to rank them ",
      "against. Use cr_admit() to say who is admitted."
    )
  }
  if (admits && !singly) {
    cr_abort("\"", name, "\" is for people who come one at a time. Give `capacity = cr_beds()` with `arrivals`.")
  }
  if (!is.null(scarcity) && !is.null(regime$own_capacity)) {
    cr_abort("\"", name, "\" has `capacities` of its own, which cannot be combined with a budget or a ward.")
  }
  for (part in regime[["parts"]]) check_admits(part, name, singly, scarcity)
}

#' @param spec List.
#' @param what String. What was asked for.
#' @noRd
check_plain_supply <- function(spec, what) {
  if (!is.null(spec$scarcity)) {
    cr_abort(what, " needs a fixed number of units, and is not available with a budget or a ward.")
  }
}

#' Check the costs or stays, and find the rows that lack one
#'
#' @param spec List.
#' @param data Data frame, with all its rows.
#' @param labels Named list of value labels.
#' @return Named list, as from [find_gaps()].
#' @noRd
load_gaps <- function(spec, data, labels = list()) {
  scarcity <- spec$scarcity
  what <- name_role(scarcity$name, scarcity$amount)
  values <- evaluate_one(scarcity$amount, data)
  if (!column_kind(values) %in% c("numbers", "difftime", "units", "Duration") && !all(is.na(values))) {
    cr_abort("The ", what, " holds ", column_kind(values), ". It must be numbers or a difftime.")
  }
  values <- as.double(values)
  treated <- if (is.null(spec$treatment)) rep(TRUE, nrow(data)) else treated_or_unknown(spec, data, labels)
  if (!scarcity$modelled && !all(treated) && all(values[!treated] %in% c(0, NA)) && !all(values %in% 0)) {
    cr_abort(
      "The ", what, " is zero or missing for all the untreated, so it was not known before treatment. ",
      "Model it from the treated, as in ", scarcity$written, " ~ age + sofa."
    )
  }
  needed <- treated | !scarcity$modelled
  check_finite(replace(values, !needed, 0), as_text(scarcity$amount$expressions[[1]]))
  if (any(needed & values < 0, na.rm = TRUE)) {
    cr_abort("The ", what, " is negative in ", name_rows(which(needed & values < 0)), ". Correct it, or set it to NA.")
  }
  gaps <- stats::setNames(list(which(needed & is.na(values))), as_text(scarcity$amount$expressions[[1]]))
  gaps[lengths(gaps) > 0]
}

#' @inheritParams load_gaps
#' @noRd
treated_or_unknown <- function(spec, data, labels) {
  values <- evaluate_one(spec$treatment, data)
  known <- !is.na(values)
  what <- name_role("treatment", spec$treatment)
  coding <- spec$codings$treatment %||%
    suppressWarnings(binary_coding(values[known], what, labels[[as_text(spec$treatment$expressions[[1]])]]))
  replace(known, known, apply_coding(values[known], coding, what) == 1)
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @param data Data frame.
#' @param cluster_size Number.
#' @param treatment Double vector of 0 and 1, or `NULL` for a known law.
#' @noRd
scarcity_input <- function(scarcity, data, cluster_size, treatment = NULL) {
  if (!is.null(scarcity)) {
    load <- as_amounts(evaluate_one(scarcity$amount, data), scarcity$unit)
    list(
      supply = scarcity$kind, supply.cluster_size = cluster_size, arrivals = scarcity$arrivals,
      load = if (scarcity$modelled) replace(load, treatment == 0, 0) else load
    )
  }
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @param data Data frame of the complete rows.
#' @noRd
settle_scarcity <- function(scarcity, data) {
  if (!is.null(scarcity)) {
    scarcity$unit <- outcome_units(evaluate_one(scarcity$amount, data))
    if (!scarcity$modelled) scarcity$amount <- frozen_bound(scarcity$amount, data)
  }
  scarcity
}
