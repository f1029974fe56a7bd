# New rows must hold the same kinds of values as the fit's did. R would compare "9" > 10 as text, or
# read a logical that is now coded 1 and 2 as a number, and say nothing.

#' @param values Vector or matrix.
#' @return String.
#' @noRd
column_kind <- function(values) {
  if (is.factor(values) || is.character(values)) {
    "text"
  } else if (inherits(values, c("Date", "POSIXct", "difftime"))) {
    intersect(class(values), c("Date", "POSIXct", "difftime"))
  } else if (is.logical(values)) {
    "TRUE or FALSE"
  } else {
    "numbers"
  }
}

#' Convert new columns to the fit's kinds where that is safe, and refuse them otherwise
#'
#' @param data Data frame of cleaned columns.
#' @param kinds Named character vector from [column_kind()], or `NULL`.
#' @noRd
as_in_fit <- function(data, kinds) {
  for (column in intersect(names(kinds), names(data))) {
    values <- data[[column]]
    was <- kinds[[column]]
    now <- column_kind(values)
    if (was == now || all(is.na(values))) {
      next
    }
    data[[column]] <- switch(paste(was, "from", now),
      "text from numbers" = as.character(values),
      "numbers from TRUE or FALSE" = as.double(values),
      "TRUE or FALSE from numbers" = if (all(values %in% c(0, 1, NA))) values == 1
    ) %||% cr_abort("Column `", column, "` held ", was, " in the fit, but holds ", now, " in `newdata`. Convert it.")
  }
  data
}
