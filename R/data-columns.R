# The one place that reads the user's data frame.

#' The data as a plain list of columns
#'
#' @param data Any object.
#' @param name String. The argument's name.
#' @noRd
check_data <- function(data, name = "data") {
  if (!is.data.frame(data)) {
    abort_argument(name, "a data frame", data)
  }
  if (nrow(data) == 0) {
    cr_abort("`", name, "` has no rows. Check the filter or file that made it.")
  }
  as_frame(lapply(seq_along(data), function(j) .subset2(data, j)), nrow(data), names(data))
}

#' A data frame, without the checks and renaming of data.frame()
#'
#' @param columns List.
#' @param rows Integer. The number of rows.
#' @param names Character vector.
#' @noRd
as_frame <- function(columns, rows, names = base::names(columns)) {
  structure(
    columns,
    names = as.character(names), class = "data.frame", row.names = c(NA_integer_, -as.integer(rows))
  )
}

#' @param values Vector or matrix.
#' @param rows Integer vector.
#' @noRd
take <- function(values, rows) {
  if (is.matrix(values)) values[rows, , drop = FALSE] else values[rows]
}

#' @param data Data frame.
#' @param rows Integer vector.
#' @noRd
take_rows <- function(data, rows) {
  as_frame(lapply(data, take, rows), length(rows), names(data))
}

#' Pick columns by name, and clean them
#'
#' @param data Data frame.
#' @param columns Character vector.
#' @param name String. The argument's name.
#' @noRd
read_columns <- function(data, columns, name = "data") {
  absent <- setdiff(columns, names(data))
  if (length(absent) > 0) {
    abort_absent(absent, data, name)
  }
  twice <- intersect(columns, names(data)[duplicated(names(data))])
  if (length(twice) > 0) {
    cr_abort("`", name, "` has more than one column named ", enumerate(twice, "`"), ". Rename one.")
  }
  cleaned <- lapply(columns, function(column) clean_column(data[[column]], column))
  as_frame(cleaned, nrow(data), columns)
}

#' @param absent Character vector of names.
#' @param data Data frame.
#' @param name String. The argument's name.
#' @noRd
abort_absent <- function(absent, data, name) {
  hint <- did_you_mean(absent[1], names(data))
  cr_abort(
    "`", name, "` has no column ", enumerate(absent, "`"), ".",
    if (nzchar(hint)) hint else paste0(" Its columns are ", enumerate(names(data), "`", 12), ".")
  )
}

#' @param values Any column.
#' @param column String. Its name.
#' @noRd
clean_column <- function(values, column) {
  if (inherits(values, "POSIXlt")) {
    return(as.POSIXct(values))
  }
  if (inherits(values, "integer64") && isNamespaceLoaded("bit64")) {
    return(as.double(values))
  }
  if (!is.atomic(values) || is.complex(values) || inherits(values, "integer64")) {
    cr_abort(
      "Column `", column, "` is of class ", class(values)[1],
      ". Convert it to numbers, logicals, dates, text or a factor."
    )
  }
  if (inherits(values, c("haven_labelled", "labelled")) && !is.factor(values)) {
    values <- without_labels(values)
  }
  if (is.character(values) || is.factor(values)) clean_text(values, column) else values
}

#' Stray spaces are dropped, and blank text is missing
#'
#' @param values Character vector or factor.
#' @param column String. Its name.
#' @noRd
clean_text <- function(values, column) {
  written <- if (is.factor(values)) levels(values) else unique(values)
  if (!all(validUTF8(enc2utf8(c("", written))))) {
    cr_abort("Column `", column, "` has text in an unknown encoding. Read the file with its encoding.")
  }
  trimmed <- gsub("^[[:space:]\u00a0]+|[[:space:]\u00a0]+$", "", enc2utf8(written))
  trimmed[!nzchar(trimmed)] <- NA
  if (identical(trimmed, written)) {
    return(values)
  }
  cleaned <- trimmed[match(values, written)]
  if (is.factor(values)) factor(cleaned, unique(trimmed), ordered = is.ordered(values)) else cleaned
}

#' The codes of a Stata or SPSS column, with its declared missing values as NA
#'
#' @param values Labelled vector.
#' @noRd
without_labels <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range")
  missing <- codes %in% attr(values, "na_values")
  if (!is.null(range)) {
    missing <- missing | !is.na(codes) & codes >= range[1] & codes <= range[2]
  }
  replace(codes, missing, NA)
}

#' The value labels of the columns in which every value has one
#'
#' @param data Data frame, before cleaning.
#' @noRd
value_labels <- function(data) {
  labels <- lapply(data, function(values) {
    labels <- attr(values, "labels", exact = TRUE)
    named <- !is.null(names(labels)) && is.numeric(labels) && !is.factor(values)
    if (named && all(without_labels(values) %in% c(labels, NA))) labels
  })
  Filter(Negate(is.null), labels)
}

#' Dates, times and durations become days, so that they can be mixed
#'
#' @param values Vector or matrix.
#' @noRd
as_numbers <- function(values) {
  if (inherits(values, "difftime")) {
    return(as.double(values, units = "days"))
  }
  if (inherits(values, "POSIXt")) {
    return(as.double(values) / 86400)
  }
  if (is.matrix(values)) {
    return(matrix(as.double(values), nrow(values), dimnames = list(NULL, colnames(values))))
  }
  as.double(values)
}

#' Catch measurements that were read as text, before they become a factor
#'
#' @param values Character vector or factor.
#' @param column String. Its name.
#' @noRd
check_not_numbers <- function(values, column) {
  written <- as.character(unique(values))
  numeric <- grepl("^[-+]?[0-9][0-9., ]*%?$", written)
  dated <- grepl("^[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}([ T]|$)", written)
  if (length(written) <= 10 || mean(numeric | dated) < 0.8) {
    return(invisible())
  }
  looks <- function(kind, example) {
    paste0(
      "Column `", column, "` holds ", kind, " as text, such as \"", example[1], "\", and would be ",
      "a factor of ", big(length(written)), " levels. "
    )
  }
  keep <- paste0(" If they are categories, write factor(", column, ").")
  decimal <- numeric & grepl("[.,%]", written)
  if (any(dated)) {
    cr_abort(looks("dates", written[dated]), "Convert it with as.Date().", keep)
  }
  if (any(decimal)) {
    remedy <- "Convert it to numbers; for a decimal comma, read the file with dec = \",\"."
    cr_abort(looks("numbers", written[decimal]), remedy, keep)
  }
  if (is.character(values)) {
    cr_warn(looks("numbers", written[numeric]), "If they are amounts, use as.numeric().", keep)
  }
}

#' For each row, the first row with the same values
#'
#' @param data Data frame.
#' @noRd
first_alike <- function(data) {
  first <- rep(1, nrow(data))
  for (values in Filter(Negate(is.matrix), data)) {
    key <- first + nrow(data) * as.double(match(values, values))
    first <- match(key, key)
    if (!anyDuplicated(first)) break
  }
  first
}
