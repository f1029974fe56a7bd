# Design matrices. A design holds its variables, and expands a block of rows at
# a time, so no dense copy of the whole is ever made.

#' Build a design from the training data
#'
#' @param model List from [bind_model()].
#' @param data Data frame.
#' @param labelled Character vector. Columns whose numbers are category codes.
#' @param arms Named list of the treatment column's two values, if the model
#'   mentions it. The design then has everyone untreated, and then everyone treated.
#' @noRd
new_design <- function(model, data, labelled, arms = NULL) {
  model$labels <- vapply(model$expressions, as_text, "")
  values <- vector("list", length(model$expressions))
  model$levels <- model$contrasts <- values
  for (j in seq_along(values)) {
    expression <- model$expressions[[j]]
    observed <- evaluate(expression, data, model$env)
    if (is.call(expression)) {
      model$expressions[[j]] <- stats::makepredictcall(observed, expression)
    }
    values[[j]] <- training_variable(model$expressions[[j]], observed, data, model$env, arms)
    if (is_categorical(values[[j]], expression, labelled)) {
      model$levels[[j]] <- levels_of(values[[j]])
      model$contrasts[j] <- list(reduced_contrasts(observed, model$levels[[j]]))
    }
  }
  if (!is.null(arms)) {
    check_treatment_matters(values, nrow(data), names(arms))
  }
  design <- assemble_design(model, values, nrow(data))
  design$copies <- if (is.null(arms)) 1 else 2
  design
}

#' The same columns for new people
#'
#' @param model List. The `model` of a design.
#' @param data Data frame without missing values.
#' @noRd
design_for <- function(model, data) {
  values <- lapply(model$expressions, evaluate, data, model$env)
  for (j in seq_along(values)) {
    levels <- model$levels[[j]]
    if (is.null(levels) && (is.character(values[[j]]) || is.factor(values[[j]]))) {
      cr_abort("`", model$labels[j], "` was numeric in the fit, but is text here. Convert it.")
    }
    unseen <- if (!is.null(levels)) which(!as.character(values[[j]]) %in% levels)
    if (length(unseen) > 0) {
      cr_abort(
        "`", model$labels[j], "` has ", enumerate(unique(values[[j]][unseen]), "\""), " in ",
        name_rows(unseen), ", which the fit never saw. Its levels are ", enumerate(levels, "\""), "."
      )
    }
  }
  assemble_design(model, values, nrow(data))
}

#' @param expression Language object.
#' @param observed Vector or matrix. Its values as observed.
#' @param data Data frame.
#' @param env Environment.
#' @param arms Named list, or `NULL`.
#' @noRd
training_variable <- function(expression, observed, data, env, arms) {
  if (!any(names(arms) %in% names_in(expression))) {
    # poly() leaves rounding differences between equal rows, which its second form does not.
    return(if (is.matrix(observed)) evaluate(expression, data, env) else observed)
  }
  rows <- nrow(data)
  both <- take_rows(data[intersect(names_in(expression), names(data))], rep(seq_len(rows), 2))
  both[[names(arms)]] <- arms[[1]][rep(1:2, each = rows)]
  values <- evaluate(expression, both, env)
  own <- seq_len(rows) + rows * (data[[names(arms)]] == arms[[1]][2])
  if (!same_values(take(values, own), observed) || any(is_missing(values) | is_infinite(values))) {
    cr_abort(
      "`", as_text(expression), "` has no clear value when a person's treatment is changed. ",
      "Write it from the row's own values, with no summary such as mean() of the treatment."
    )
  }
  values
}

#' @param values List of variables.
#' @param rows Integer. The number of people.
#' @param treatment String.
#' @noRd
check_treatment_matters <- function(values, rows, treatment) {
  differs <- function(both) {
    NROW(both) > rows && !same_values(take(both, seq_len(rows)), take(both, rows + seq_len(rows)))
  }
  if (!any(vapply(values, differs, TRUE))) {
    cr_abort(
      "`formula` mentions `", treatment, "`, but is the same whether or not a person is treated. ",
      "Check the spelling of the treatment's values in it."
    )
  }
}

#' @param values Vector or matrix.
#' @param expression Language object.
#' @param labelled Character vector.
#' @noRd
is_categorical <- function(values, expression, labelled) {
  text <- is.character(values) || is.factor(values)
  if (text && is.name(expression)) {
    check_not_numbers(values, as.character(expression))
  }
  text || is.name(expression) && as.character(expression) %in% labelled
}

#' The levels in use, in an order that does not depend on the locale
#'
#' @param values Vector.
#' @noRd
levels_of <- function(values) {
  if (is.factor(values)) {
    return(levels(values)[tabulate(values, nlevels(values)) > 0])
  }
  as.character(sort(unique(values), method = "radix"))
}

#' Contrasts change a fit only when they have too few columns
#'
#' @param values Vector.
#' @param levels Character vector.
#' @noRd
reduced_contrasts <- function(values, levels) {
  contrasts <- attr(values, "contrasts")
  if (is.matrix(contrasts) && ncol(contrasts) < nlevels(values) - 1) {
    contrasts[match(levels, levels(values)), , drop = FALSE]
  }
}

#' @param model List.
#' @param values List of variables.
#' @param rows Integer. The number of people.
#' @noRd
assemble_design <- function(model, values, rows) {
  values <- Map(conform, values, model$levels, model$contrasts)
  widths <- vapply(values, function(v) if (is.factor(v)) nlevels(v) - 1 else NCOL(v), 0)
  check_width(vapply(model$terms, function(term) prod(widths[term]), 0), model)
  design <- list(model = model, values = values, rows = rows, copies = 1, terms = numbered_terms(model))
  first <- expand_rows(design, 1)
  design$assign <- attr(first, "assign")
  check_width(tabulate(design$assign, length(model$terms)), model)
  design$names <- as.character(colnames(first))
  for (j in seq_along(values)) {
    design$names <- gsub(paste0(".v", j, "."), model$labels[j], design$names, fixed = TRUE)
  }
  structure(design, class = "cr_design")
}

#' @param values Vector or matrix.
#' @param levels Character vector, or `NULL` if it is numeric.
#' @param contrasts Matrix or `NULL`.
#' @noRd
conform <- function(values, levels, contrasts) {
  if (is.null(levels)) {
    return(if (is.logical(values) && !is.matrix(values)) as.vector(values) else as_numbers(values))
  }
  if (length(levels) == 1) {
    return(rep(1, length(values)))
  }
  written <- unique(values)
  codes <- match(as.character(written), levels)[match(values, written)]
  # Indicators keep the design sparse, and give the fit of any full set of contrasts.
  structure(codes, levels = levels, class = "factor", contrasts = contrasts %||% "contr.treatment")
}

#' @param widths Numeric vector. The columns of each term.
#' @param model List.
#' @noRd
check_width <- function(widths, model) {
  if (sum(widths) + 1 > limits$columns) {
    widest <- paste(model$labels[model$terms[[which.max(widths)]]], collapse = ":")
    cr_abort(
      "A model has ", big(sum(widths) + 1), " columns, above the limit of ", big(limits$columns),
      ". `", widest, "` alone has ", big(max(widths)), ". Drop it, or merge its levels."
    )
  }
}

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

#' @param design `cr_design`.
#' @param visit Function of a block of the matrix and its offsets.
#' @noRd
for_each_block <- function(design, visit) {
  total <- design$rows * design$copies
  height <- max(1, 2^18 %/% max(1, length(design$assign)))
  for (first in seq(1, total, by = height)) {
    block <- expand_rows(design, first:min(total, first + height - 1))
    visit(block, attr(block, "offset"))
  }
}
