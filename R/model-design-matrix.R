# Expands a design into its matrix, a block of rows at a time.

#' The variables at some rows of a design
#'
#' @param design List.
#' @param rows Integer vector. Rows past the number of people are the treated copy.
#' @noRd
variables_at <- function(design, rows) {
  people <- (rows - 1L) %% design$rows + 1L
  lapply(design$values, function(v) take(v, if (NROW(v) > design$rows) rows else people))
}

#' @param design List.
#' @param rows Integer vector.
#' @noRd
expand_rows <- function(design, rows) {
  values <- variables_at(design, rows)
  frame <- as_frame(values, length(rows), sprintf(".v%d.", seq_along(values)))
  attr(frame, "terms") <- design$terms
  block <- stats::model.matrix(design$terms, frame)
  attr(block, "offset") <- Reduce(`+`, values[design$model$offsets], numeric(length(rows)))
  block
}

#' A design's rows, and a generous guess at its entries that are not zero
#'
#' @param design `cr_design`.
#' @noRd
design_size <- function(design) {
  rows <- design$rows * design$copies
  block <- expand_rows(design, round(seq(1, rows, length.out = min(rows, 500))))
  c(rows, rows * min(ncol(block), 1.05 * sum(block != 0) / nrow(block)))
}

#' @param design `cr_design`.
#' @param visit Function of a block of the matrix and its offsets.
#' @noRd
for_each_block <- function(design, visit) {
  total <- design$rows * design$copies
  height <- max(1, 2^18 %/% max(1, length(design$assign)))
  for (first in seq(1, total, by = height)) {
    block <- expand_rows(design, first:min(total, first + height - 1))
    offset <- attr(block, "offset")
    attributes(block) <- NULL
    visit(as.double(block), offset)
  }
}

#' For each column of a design's matrix, whether it is made from a column of the data
#'
#' @param design `cr_design`.
#' @param column String.
#' @noRd
uses_column <- function(design, column) {
  uses <- vapply(design_terms(design), function(term) column %in% names_in(design$model$expressions[term]), TRUE)
  c(FALSE, uses)[design$assign + 1]
}

#' The variables of each term, in the order in which the matrix has them
#'
#' @param design `cr_design`.
#' @noRd
design_terms <- function(design) {
  labels <- strsplit(attr(design$terms, "term.labels"), ":", fixed = TRUE)
  lapply(labels, function(own) as.integer(gsub("[.v]", "", own)))
}
