# Cluster sizes, capacities, and how they meet the regimes.

#' @param cluster_size Any object.
#' @noRd
check_cluster_size <- function(cluster_size) {
  if (is_number(cluster_size) && cluster_size == Inf) {
    return(Inf)
  }
  if (is_number(cluster_size) && cluster_size > limits$cluster_size) {
    cr_abort(
      "`cluster_size` is ", big(cluster_size), ", above the limit of ", big(limits$cluster_size),
      ". Use Inf, with `capacity` as a share."
    )
  }
  check_whole(cluster_size, "cluster_size", 1, limits$cluster_size)
}

#' @param capacity Any object. `NULL` gives up to 21 values across the range.
#' @param cluster_size Number, already checked.
#' @noRd
check_capacity <- function(capacity, cluster_size) {
  large <- is.infinite(cluster_size)
  if (is.null(capacity)) {
    return(if (large) 0:20 / 20 else unique(round(0:20 / 20 * cluster_size)))
  }
  if (!is.numeric(capacity) || length(capacity) == 0 || anyNA(capacity) || any(capacity < 0)) {
    abort_argument("capacity", "numbers that are not negative or missing", capacity)
  }
  # seq() and products such as 0.15 * 20 leave rounding error.
  capacity <- unique(signif(as.double(capacity), 14))
  check_capacity_fits(capacity, cluster_size)
  capacity
}

#' @param capacity Numeric vector.
#' @param cluster_size Number.
#' @noRd
check_capacity_fits <- function(capacity, cluster_size) {
  counts <- attr(cluster_size, "counts")
  if (!is.null(counts)) {
    return(if (counts == "beds") cr_beds(capacity, ~ 1) else cr_budget(capacity, ~ 1))
  }
  if (is.infinite(cluster_size)) {
    if (any(capacity > 1)) {
      cr_abort(
        "`capacity` has ", enumerate(capacity[capacity > 1]), ", but in a large cluster it is a ",
        "share from 0 to 1. For whole units, set `cluster_size`."
      )
    }
    return(invisible())
  }
  if (any(capacity > cluster_size)) {
    cr_abort(
      "`capacity` has ", enumerate(capacity[capacity > cluster_size]), ", above the ",
      "`cluster_size` of ", big(cluster_size), ". Use whole numbers from 0 to the cluster size."
    )
  }
  if (any(capacity != round(capacity))) {
    cr_abort(
      "`capacity` has ", enumerate(capacity[capacity != round(capacity)]), ", but a finite ",
      "cluster has a whole number of units. For a share, set `cluster_size = Inf`."
    )
  }
}

#' A specification with its capacities set, and checked against its regimes
#'
#' @param spec List.
#' @param capacity Any object.
#' @noRd
with_capacity <- function(spec, capacity) {
  if (inherits(capacity, "cr_scarcity") && !is.null(spec$capacity)) {
    cr_abort("A question cannot change the kind of supply. Give `capacity` as plain numbers, or fit again.")
  }
  if (inherits(capacity, "cr_scarcity")) capacity <- capacity$amounts
  if (is.list(capacity) || has_several(spec) && is.null(spec$scarcity)) {
    spec$scenarios <- check_scenarios(capacity, spec)
    spec$capacity <- capacity <- scenario_totals(spec$scenarios)
  } else {
    spec$capacity <- check_capacity(capacity, capacity_scale(spec))
  }
  for (name in names(spec$regimes)) {
    check_regime_fits(spec$regimes[[name]], name, spec$cluster_size)
  }
  capacities <- unlist(lapply(regime_names(spec), function(name) capacities_of(spec$regimes[[name]], spec)))
  if (!is.null(capacity) && !any(capacities %in% spec$capacity) && !any(has_random_supply(spec$regimes))) {
    cr_abort(
      "`capacity` is ", enumerate(spec$capacity), ", but the split's own `capacities` sum to ",
      enumerate(capacities), ". Leave `capacity` out, or change one of them."
    )
  }
  if (length(capacities) > limits$values) {
    cr_abort(
      "Regimes times capacities come to ", big(length(capacities)), ", above the limit of ", big(limits$values),
      ". Use a coarser `capacity` grid."
    )
  }
  spec
}

#' @param regimes List of regimes.
#' @noRd
has_random_supply <- function(regimes) {
  vapply(regimes, function(regime) isTRUE(regime$own_capacity < regime$most_units), TRUE)
}

#' @param regime `cr_regime`.
#' @param name String.
#' @param cluster_size Number.
#' @noRd
check_regime_fits <- function(regime, name, cluster_size) {
  sizes <- regime[["sizes"]]
  if (!is.null(sizes) && sum(sizes) != cluster_size) {
    cr_abort(
      "The `sizes` of \"", name, "\" sum to ", big(sum(sizes)), ", but the cluster's size is ", big(cluster_size),
      ". Make them agree; for an estimator, set `cluster_size = ", sum(sizes), "`."
    )
  }
  if (isTRUE(regime$clusterwise) && cluster_size > limits$listed_cluster_size) {
    cr_abort(
      "\"", name, "\" is worked out cluster by cluster, so it needs a finite `cluster_size` of at most ",
      big(limits$listed_cluster_size), ", not ", big(cluster_size), "."
    )
  }
  for (part in regime[["parts"]]) {
    for (size in unique(sizes %||% cluster_size)) check_regime_fits(part, name, size)
  }
}

#' A regime with a supply of its own is valued at that alone
#'
#' @param regime `cr_regime` or `NULL`.
#' @param spec List.
#' @noRd
capacities_of <- function(regime, spec) {
  regime$own_capacity %||% spec$capacity
}

#' @param spec List.
#' @noRd
regime_names <- function(spec) {
  c(if (!is.null(spec$models$effect)) "optimal", if (!is.null(spec$parity)) "optimal_parity", names(spec$regimes))
}
