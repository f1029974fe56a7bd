# A budget or a ward within a specification: its costs or stays, and what it may be combined with.

#' @param capacity Any object.
#' @param data Data frame.
#' @return List, or `NULL` for an ordinary capacity.
#' @noRd
bind_scarcity <- function(capacity, data) {
  if (inherits(capacity, "cr_scarcity")) {
    each <- lapply(load_formulas(capacity), function(formula) {
      list(
        modelled = length(formula) == 3, written = sub("^~", "", as_text(formula)),
        amount = bind_expressions(list(formula[[2]]), environment(formula), data)
      )
    })
    c(capacity[c("kind", "name", "arrivals")], each[["load"]] %||% list(each = each, written = load_text(capacity)))
  }
}

#' @param capacity `cr_scarcity`.
#' @return List with each treatment's formula, named as its model is.
#' @noRd
load_formulas <- function(capacity) {
  formulas <- if (is.list(capacity$formula)) capacity$formula else list(capacity$formula)
  stats::setNames(formulas, paste0("load", if (length(formulas) > 1) seq_along(formulas)))
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @return List with each treatment's cost or stay, named as its model is.
#' @noRd
load_parts <- function(scarcity) {
  scarcity[["each"]] %||% if (!is.null(scarcity)) list(load = scarcity)
}

#' @inheritParams load_parts
#' @noRd
load_amounts <- function(scarcity) {
  amounts <- lapply(load_parts(scarcity), `[[`, "amount")
  stats::setNames(amounts, rep("amount", length(amounts)))
}

#' What each cost or stay is known from beforehand
#'
#' @param spec List.
#' @noRd
load_predictors <- function(spec) {
  parts <- load_parts(spec$scarcity)
  lapply(names(parts), function(role) spec$models[[role]] %||% parts[[role]]$amount)
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @return Character vector of the columns that only the treated have.
#' @noRd
load_outcomes <- function(scarcity) {
  unique(unlist(lapply(unname(load_parts(scarcity)), function(load) if (load$modelled) load$amount$columns)))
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
  for (later in lapply(load_parts(scarcity), load_outcomes)) {
    if (length(later) > 0 && all(later %in% c(ranking_columns(spec), columns_of(spec$models)))) {
      cr_abort(enumerate(later, "`"), " is seen only after treatment, so no regime or model may use it. Remove it.")
    }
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
  check_one_treatment(spec, what)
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
  parts <- unname(load_parts(spec$scarcity))
  # Found at most once, and only if some amount needs them.
  delayedAssign("arms", if (!is.null(spec$treatment)) provisional_arms(spec, data, labels))
  unlist(Map(function(load, arm) {
    one_load_gaps(load, spec$scarcity$name, data, (arms %||% arm) == arm)
  }, parts, seq_along(parts)), recursive = FALSE)
}

#' @param scarcity List from [load_parts()].
#' @param name String: "cost" or "stay".
#' @param data Data frame.
#' @param treated Logical vector. Who got this treatment.
#' @noRd
one_load_gaps <- function(scarcity, name, data, treated) {
  what <- name_role(name, scarcity$amount)
  values <- evaluate_one(scarcity$amount, data)
  if (!column_kind(values) %in% c("numbers", "difftime", "units", "Duration") && !all(is.na(values))) {
    cr_abort("The ", what, " holds ", column_kind(values), ". It must be numbers or a difftime.")
  }
  values <- as.double(values)
  # Known amounts above zero, with no gap, need none of the slower checks.
  if (!scarcity$modelled && is_plainly_clean(values) && min(values) > 0) {
    return(list())
  }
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

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @param data Data frame.
#' @param cluster_size Number.
#' @param treatment Double vector of arms, or `NULL` for a known law.
#' @noRd
scarcity_input <- function(scarcity, data, cluster_size, treatment = NULL) {
  if (!is.null(scarcity)) {
    parts <- load_parts(scarcity)
    loads <- Map(function(part, arm) {
      load <- as_amounts(evaluate_one(part$amount, data), scarcity$unit)
      if (part$modelled) replace(load, treatment != arm, 0) else load
    }, parts, seq_along(parts))
    c(list(supply = scarcity$kind, supply.cluster_size = cluster_size, arrivals = scarcity$arrivals), loads)
  }
}

#' @param scarcity List from [bind_scarcity()], or `NULL`.
#' @param data Data frame of the complete rows.
#' @noRd
settle_scarcity <- function(scarcity, data) {
  if (!is.null(scarcity[["each"]])) {
    scarcity$each <- lapply(scarcity$each, settle_scarcity, data)
    scarcity$unit <- unique(unlist(lapply(scarcity$each, `[[`, "unit")))
    if (length(scarcity$unit) > 1) {
      cr_abort("The costs are in different units: ", enumerate(scarcity$unit), ". Convert them to one.")
    }
  } else if (!is.null(scarcity)) {
    scarcity$unit <- outcome_units(evaluate_one(scarcity$amount, data))
    if (!scarcity$modelled) scarcity$amount <- frozen_bound(scarcity$amount, data)
  }
  scarcity
}
