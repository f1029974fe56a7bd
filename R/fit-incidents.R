# Separation and empty cells: how often they happened, and to whom.

#' @param result Named list from Java.
#' @noRd
incident_table <- function(result) {
  data.frame(
    model = model_roles, separated = result[["separated"]] == 1, empty_cell_rows = result$empty_rows,
    separated_replicates = result$replicates_separated %||% 0,
    empty_cell_replicates = result$replicates_empty %||% 0,
    stringsAsFactors = FALSE
  )
}

#' @param result Named list from [run_study()].
#' @param spec List.
#' @noRd
incident_warnings <- function(result, spec) {
  incidents <- incident_table(result)
  unlist(lapply(roles_used(spec$estimator), function(role) {
    own <- incidents[incidents$model == role, ]
    of_replicates <- function(count) paste(big(count), "of", count_of(spec$bootstrap, "bootstrap replicate"))
    separation <- c(
      if (own$separated) "the data",
      if (own$separated_replicates > 0) of_replicates(own$separated_replicates)
    )
    empty <- c(
      if (own$empty_cell_rows > 0) paste("for", count_of(own$empty_cell_rows, "row"), "of the data"),
      if (own$empty_cell_replicates > 0) paste("in", of_replicates(own$empty_cell_replicates))
    )
    kept <- if (isTRUE(spec$bootstrap > 0)) " No replicate was discarded."
    c(
      if (length(separation) > 0) {
        paste0(
          "The ", role, " model met separation in ", enumerate(separation), ": some fitted chances ",
          "are 0 or 1, and intervals show no uncertainty in them.", trouble_places(result, role, "separation"), kept,
          " Merge rare groups to avoid it."
        )
      },
      if (length(empty) > 0) {
        paste0(
          "The ", role, " model met an empty cell or unseen level ", enumerate(empty), ": nobody ",
          "comparable was there to learn from, so the prediction was borrowed.", trouble_places(result, role, "empty"),
          kept,
          if (is.null(spec$id)) " Merge rare groups to avoid it." else
            " A covariate that is constant within `id` can cause this, and is then not adjusted for."
        )
      }
    )
  }))
}

#' A sentence that names the levels, or else the columns, at which a model had one kind of trouble
#'
#' @param result Named list from [run_study()].
#' @param role,kind Strings.
#' @noRd
trouble_places <- function(result, role, kind) {
  design <- result$input[[paste0(role, ".design")]]
  troubles <- grep("trouble.*kind", names(result), value = TRUE)
  troubles <- troubles[vapply(result[troubles], identical, TRUE, c(role, kind))]
  places <- unique(unlist(lapply(sub("kind$", "", troubles[order(!startsWith(troubles, "trouble"))]), function(prefix) {
    columns <- setdiff(design$names[result[[paste0(prefix, "columns")]]], "(Intercept)")
    troubled_cells(design, result[[paste0(prefix, "rows")]], kind) %||% sprintf("`%s`", columns)
  })))
  if (length(places) > 0) paste0(" It concerns ", enumerate(places, most = 8), ".")
}

#' The simplest cells of the model's terms all of whose rows were troubled, or `NULL`
#'
#' @param design `cr_design`.
#' @param rows Integer vector of its rows.
#' @param kind String.
#' @noRd
troubled_cells <- function(design, rows, kind) {
  all_rows <- seq_len(design$rows * design$copies)
  troubled <- left <- all_rows %in% rows
  # Separation of most rows is the work of a column, and not of a rare level.
  if (kind == "separation" && mean(troubled) > 0.5) {
    return(NULL)
  }
  values <- variables_at(design, all_rows)
  coarse <- which(vapply(values, function(v) is.factor(v) || !is.matrix(v) && length(unique(v)) <= 20, TRUE))
  terms <- Filter(function(term) length(term) > 0, lapply(design$model$terms, intersect, coarse))
  terms <- unique(c(as.list(coarse), terms[order(lengths(terms))], list(coarse)))
  found <- NULL
  while (length(coarse) > 0 && any(left)) {
    whole <- lapply(terms, function(term) {
      cell <- first_alike(as_frame(values[term], length(all_rows), term))
      list(term = term, cell = cell, cells = setdiff(cell[left], cell[!troubled]))
    })
    # The term that accounts for the most rows with each of its cells says it best.
    size <- vapply(whole, function(own) sum(left & own$cell %in% own$cells) / max(1, length(own$cells)), 0)
    if (max(size) == 0) break
    best <- whole[[which.max(size)]]
    found <- c(found, vapply(best$cells, function(row) {
      shown <- vapply(values[best$term], function(v) as.character(v[row]), "")
      paste0("`", design$model$labels[best$term], "` = ", shown, collapse = " with ")
    }, ""))
    left <- left & !best$cell %in% best$cells
  }
  found
}
