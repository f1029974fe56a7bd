#' Priority rules and lotteries
#'
#' `cr_priority()` serves people in order of a score until the units run out. A
#' lottery orders those who tie. `cr_lottery()` gives everyone the same chance.
#'
#' @param score One-sided formula. A higher number, a later date, `TRUE` or a
#'   later factor level is served first. Write `~ -age` for the youngest first.
#'   Terms joined by `+` sort one after another, so `~ band + age` breaks ties in
#'   `band` by `age`; for a sum, write `~ I(a + b)`. Text is refused, because it
#'   has no order.
#' @param eligible One-sided formula that gives `TRUE` or `FALSE`, or `NULL`.
#'   Nobody else is treated, even if units are left over.
#' @return An object of class `cr_regime`, for the `regime` argument of an
#'   estimator.
#' @examples
#' cr_priority(~ sofa)
#' cr_priority(~ sepsis + I(-age), eligible = ~ sofa >= 3)
#' cr_lottery()
#' @export
cr_priority <- function(score, eligible = NULL) {
  check_given("score")
  check_one_sided(score, "score", "sofa", optional = FALSE)
  check_one_sided(eligible, "eligible", "age < 80")
  keys <- split_sum(score[[2]])
  check_sort_keys(keys, score)
  new_regime(
    "priority",
    name = as_text(score[[2]]), score = score, eligible = eligible,
    description = paste0(
      "Priority to the highest ", paste(vapply(keys, as_text, ""), collapse = ", then "),
      if (!is.null(eligible)) paste0("; only if ", as_text(eligible[[2]])), "; ties by lottery."
    )
  )
}

#' @rdname cr_priority
#' @export
cr_lottery <- function() {
  new_regime("lottery", name = "lottery", description = "Lottery: everyone has the same chance.")
}

#' @export
format.cr_regime <- function(x, ...) {
  x$description
}

#' @param expression Language object.
#' @noRd
split_sum <- function(expression) {
  is_sum <- is.call(expression) && identical(expression[[1]], as.name("+")) && length(expression) == 3
  if (is_sum) c(split_sum(expression[[2]]), list(expression[[3]])) else list(expression)
}

#' Refuse what reads as arithmetic to some and as a list of terms to others
#'
#' @param keys List of language objects.
#' @param score Formula.
#' @noRd
check_sort_keys <- function(keys, score) {
  operator <- vapply(keys, function(key) if (length(key) == 3) as_text(key[[1]]) else "", "")
  # `a + b - c` parses as one difference whose left side is a sum.
  sum_inside <- operator[1] == "-" && length(split_sum(keys[[1]][[2]])) > 1
  mixed <- length(keys) > 1 && any(operator %in% c("*", "/", "-", "^"))
  if (sum_inside || mixed || ":" %in% operator) {
    cr_abort(
      "The score ", as_text(score), " is ambiguous, because `+` separates sort keys. For one ",
      "computed score, write ~ I(", as_text(score[[2]]), "). Otherwise wrap each key in I()."
    )
  }
}

#' @export
bind_regime.cr_lottery <- function(regime, data) {
  regime
}

#' @export
regime_input.cr_lottery <- function(regime, data) {
  list(kind = "lottery", rows = nrow(data))
}

#' @export
bind_regime.cr_priority <- function(regime, data) {
  score <- bind_expressions(split_sum(regime$score[[2]]), environment(regime$score), data)
  regime$bounds <- list(score = score)
  regime$bounds$eligible <- bind_formula(regime$eligible, data)
  regime$description <- paste(c(regime$description, level_orders(score, data)), collapse = " ")
  regime$score <- regime$eligible <- NULL
  regime
}

#' Spell out the order of each factor, which is easy to get backwards
#'
#' @param score List from [bind_expressions()].
#' @param data Data frame.
#' @noRd
level_orders <- function(score, data) {
  data[names(score$outside)] <- score$outside
  data <- read_columns(data, score$columns)
  unlist(lapply(score$expressions, function(key) {
    # Faults in a score are reported later, once incomplete rows are gone.
    values <- tryCatch(suppressWarnings(evaluate(key, data, score$env)), cr_error = function(e) NULL)
    if (is.factor(values)) {
      levels <- rev(levels_of(values))
      shown <- c(utils::head(levels, 10), if (length(levels) > 10) "...")
      paste0("Order of ", as_text(key), ": ", paste(shown, collapse = " > "), ".")
    }
  }))
}

#' @export
regime_input.cr_priority <- function(regime, data) {
  score <- regime$bounds$score
  keys <- lapply(score$expressions, function(key) {
    if (length(names_in(key)) == 0) rep(0, nrow(data)) else ordered_values(key, data, score$env)
  })
  names(keys) <- paste0("score.", seq_along(keys))
  eligible <- evaluate_one(regime$bounds$eligible, data)
  if (!is.null(eligible) && !((is.logical(eligible) || is.numeric(eligible)) && all(eligible %in% 0:1))) {
    abort_argument("eligible", "TRUE or FALSE for each person", utils::head(unique(eligible)))
  }
  c(list(kind = "priority", eligible = eligible), keys)
}

#' The numbers that put a score or an arrival time in order
#'
#' @param expression Language object.
#' @param data Data frame.
#' @param env Environment.
#' @noRd
ordered_values <- function(expression, data, env) {
  values <- evaluate_one(list(expressions = list(expression), env = env), data)
  label <- as_text(expression)
  if (is.character(values)) {
    cr_abort(
      "`", label, "` is text, which has no order. Convert it to numbers or dates, or to a factor ",
      "with its levels from lowest to highest."
    )
  }
  if (is.factor(values) && is.name(expression)) {
    check_not_numbers(values, label)
  }
  as_numbers(values)
}
