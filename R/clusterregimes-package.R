#' Priority rules for a scarce treatment
#'
#' When beds, ventilators or training places run short, treating one person
#' means not treating another. This package estimates the mean outcome of a
#' cluster of people whose treatment is given out by a rule.
#'
#' * [cr_gformula()] values rules that you state, such as [cr_priority()].
#' * [cr_optimal()] learns the best rule and values it.
#' * [cr_online()] does either, with intervals that hold when effects tie.
#'
#' Every error has class `cr_error`, and every warning class `cr_warning`.
#'
#' @importFrom stats coef confint df.residual nobs predict update vcov
#' @rawNamespace if (getRversion() < "4.0.0") importFrom(graphics, plot)
#' @keywords internal
"_PACKAGE"

utils::globalVariables(".data")
