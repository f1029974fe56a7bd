# What a user must be told about a fit. A warning means that a number may be
# wrong; a note is printed with the fit.

model_roles <- c("outcome", "propensity", "effect")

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

#' @param estimator String.
#' @noRd
roles_used <- function(estimator) {
  switch(estimator, plugin = "outcome", ipw = "propensity", model_roles)
}

#' @param fit `cr_fit`.
#' @noRd
fit_warnings <- function(fit) {
  spec <- fit$spec
  c(
    unadjusted_warning(spec), positivity_warning(fit), trim_warning(fit), interval_warning(spec),
    incident_warnings(fit$incidents, spec), few_units_warning(fit), range_warning(fit)
  )
}

#' @param fit `cr_fit`.
#' @noRd
range_warning <- function(fit) {
  outside <- abs(fit$table$estimate - 0.5) > 0.5 + 1e-6
  if (!is.null(fit$spec$codings$outcome) && any(outside)) {
    paste0(
      "The estimate lies outside 0 to 1 for ", count_of(sum(outside), "value"), ", because a few rows weigh ",
      "heavily. Use more data, simpler models, or the estimator \"tmle\", which stays in range."
    )
  }
}

#' @param spec List.
#' @noRd
unadjusted_warning <- function(spec) {
  roles <- setdiff(roles_used(spec$estimator), "effect")
  supplied <- ifelse(spec$supplied == "propensity", "propensity", "outcome")
  unadjusted <- setdiff(ranking_columns(spec), columns_of(spec$models[roles]))
  if (length(unadjusted) > 0 && !any(roles %in% supplied)) {
    paste0(
      "A regime ranks on ", enumerate(unadjusted, "`"), ", for which the ", enumerate(roles),
      if (length(roles) == 1) " model does" else " models do", " not adjust. Add it to them, ",
      "unless it is computed from covariates that they have."
    )
  }
}

# Above this share of people sent where the data cannot follow, a value is suspect.
unsupported_limit <- 0.02

#' @param fit `cr_fit`.
#' @noRd
positivity_warning <- function(fit) {
  share <- fit$positivity$unsupported
  worst <- which.max(share)
  if (isTRUE(share[worst] > unsupported_limit)) {
    paste0(
      "Positivity is poor for ", sum(share > unsupported_limit), " of ", count_of(length(share), "value"),
      ". At worst, \"", fit$table$regime[worst], "\" at capacity ", fit$table$capacity[worst], " sends ",
      percent(share[worst]), " of people to a treatment that people like them almost never got. ",
      "Such values are extrapolations, and their intervals are too narrow. See cr_diagnose()."
    )
  }
}

#' @param fit `cr_fit`.
#' @noRd
trim_warning <- function(fit) {
  trimmed <- fit$positivity$trimmed
  if (trimmed > 0 && fit$spec$estimator != "plugin") {
    paste0(
      "The propensity of ", count_of(trimmed, "row"), " was trimmed to lie between ", fit$spec$trim,
      " and ", 1 - fit$spec$trim, ". See cr_diagnose(), or change `trim`."
    )
  }
}

#' @param spec List.
#' @noRd
interval_warning <- function(spec) {
  role <- roles_used(spec$estimator)
  if (length(role) > 1 || spec$bootstrap == 0) {
    return(NULL)
  }
  remedy <- " The estimators \"aipw\" and \"tmle\" allow for it."
  if (role == "outcome" && any(c("mu0", "mu1") %in% spec$supplied)) {
    paste0("The intervals leave out the error of the supplied predictions, so are too narrow.", remedy)
  } else if (is_flexible(spec$learners[[role]] %||% "glm")) {
    paste0("The intervals leave out the bias of a flexible ", role, " learner.", remedy)
  }
}

#' @param incidents Data frame from [incident_table()].
#' @param spec List.
#' @noRd
incident_warnings <- function(incidents, spec) {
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
          "are 0 or 1, and intervals show no uncertainty in them.", kept, " Merge rare groups to avoid it."
        )
      },
      if (length(empty) > 0) {
        paste0(
          "The ", role, " model met an empty cell or unseen level ", enumerate(empty), ": nobody ",
          "comparable was there to learn from, so the prediction was borrowed.", kept,
          if (is.null(spec$id)) " Merge rare groups to avoid it." else
            " A covariate that is constant within `id` can cause this, and is then not adjusted for."
        )
      }
    )
  }))
}

#' @param fit `cr_fit`.
#' @noRd
few_units_warning <- function(fit) {
  if (has_intervals(fit) && fit$inference$df < 9) {
    paste0(
      "The intervals rest on only ", fit$inference$df + 1, " values of `id`, and may be too narrow. ",
      "Use smaller independent units if there are any."
    )
  }
}

#' @param fit `cr_fit`.
#' @param result Named list from [run_study()].
#' @noRd
fit_notes <- function(fit, result) {
  notes <- list()
  for (role in intersect(c("outcome", "propensity"), roles_used(fit$spec$estimator))) {
    aliased <- result$input[[paste0(role, ".design")]]$names[result[[paste0(role, ".aliased")]]]
    if (length(aliased) > 0) {
      notes[[role]] <- paste0("The ", role, " model dropped as aliased: ", enumerate(aliased, "`"), ".")
    }
  }
  if (result$may_tie == 1) {
    notes$ties <- paste(
      "Effects may tie, or be zero, for some people, so the optimal regime's interval may be",
      "irregular. cr_online() gives one that holds either way."
    )
  }
  covered <- fit$table$regime == "optimal" & !is.null(notes$ties)
  kinked <- unique(fit$table$capacity[result$near_kink == 1 & !covered])
  if (length(kinked) > 0 && fit$method != "online" && has_intervals(fit)) {
    notes$kink <- paste0(
      "At capacity ", enumerate(kinked), " the units may run out just at the edge of a rank group, ",
      "where the interval is irregular. cr_online() gives one that holds there."
    )
  }
  notes
}

#' Copies of a row let a flexible learner memorise the outcomes that then test it
#'
#' People who merely share covariates differ in treatment or outcome by chance.
#' Copies never do.
#'
#' @param spec List.
#' @param input Named list from [study_input()].
#' @param data Data frame.
#' @noRd
copies_warning <- function(spec, input, data) {
  if (!is.null(spec$id) || !any(vapply(spec$learners, is_flexible, TRUE))) {
    return(NULL)
  }
  first <- first_alike(data[setdiff(columns_of(spec$models), spec$treatment$columns)])
  repeats <- which(first != seq_along(first))
  if (length(repeats) < max(30, nrow(data) / 100)) {
    return(NULL)
  }
  fate <- first_alike(as_frame(input[c("treatment", "outcome")], nrow(data)))
  copies <- fate[repeats] == fate[first[repeats]]
  by_chance <- sum((tabulate(fate) / nrow(data))^2)
  if (mean(!copies) < (1 - by_chance) / 5) {
    paste0(
      big(sum(copies)), " rows appear to be copies of other rows. A flexible learner is then tested on rows that ",
      "it was trained on, which flatters a learned regime. Remove the copies, or give an `id` that they share."
    )
  }
}
