# What every regime class provides. A class is its constructor, these methods
# and a Java class; the estimators know none of them by name.

#' @param kind String.
#' @param ... The regime's named parts.
#' @noRd
new_regime <- function(kind, ...) {
  structure(list(...), class = c(paste0("cr_", kind), "cr_regime"))
}

#' Tie a regime's formulas to the data, as its element `bounds`
#'
#' @param regime `cr_regime`.
#' @param data Data frame.
#' @noRd
bind_regime <- function(regime, data) {
  UseMethod("bind_regime")
}

#' What Java needs to know of a bound regime, as a named list with its `kind`
#'
#' @param regime `cr_regime`.
#' @param data Data frame.
#' @noRd
regime_input <- function(regime, data) {
  UseMethod("regime_input")
}

#' @export
print.cr_regime <- function(x, ...) {
  writeLines(strwrap(format(x), exdent = 2))
  invisible(x)
}

#' @param regime Any object.
#' @param name String. The argument's name.
#' @noRd
as_regime <- function(regime, name = "regime") {
  if (is_formula(regime, 1)) {
    return(cr_priority(regime))
  }
  if (!inherits(regime, "cr_regime")) {
    abort_argument(name, "a regime such as cr_lottery(), or a formula such as ~ sofa", regime)
  }
  regime
}

#' @param regime Any object.
#' @param learns Logical. Whether a regime named "optimal" will be added.
#' @return Named list of regimes.
#' @noRd
check_regimes <- function(regime, learns) {
  if (learns && is.null(regime)) {
    return(list())
  }
  several <- is.list(regime) && !is.object(regime) && length(regime) > 0
  regimes <- lapply(if (several) regime else list(regime), as_regime)
  given <- names(regimes) %||% character(length(regimes))
  names(regimes) <- ifelse(nzchar(given), given, vapply(regimes, `[[`, "", "name"))
  all_names <- c(if (learns) "optimal", names(regimes))
  if (anyDuplicated(all_names)) {
    cr_abort(
      "Two regimes are named \"", all_names[duplicated(all_names)][1],
      "\". Give each its own name in the list."
    )
  }
  regimes
}

#' @param regimes List of bound regimes.
#' @noRd
regime_bounds <- function(regimes) {
  unlist(lapply(unname(regimes), `[[`, "bounds"), recursive = FALSE)
}

#' @param prefix String.
#' @param input Named list.
#' @noRd
prefixed <- function(prefix, input) {
  stats::setNames(input, sprintf("%s.%s", prefix, names(input)))
}

#' @param spec List with `regimes` and `capacity`.
#' @param data Data frame.
#' @noRd
regimes_input <- function(spec, data) {
  input <- list()
  for (i in seq_along(spec$regimes)) {
    own <- c(regime_input(spec$regimes[[i]], data), list(capacity = spec$capacity))
    input <- c(input, prefixed(paste0("regime.", i), own))
  }
  input
}
