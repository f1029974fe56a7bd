#' The chance of each number of outcomes in a cluster
#'
#' For a binary outcome in a finite cluster: the chance that exactly `x` of its
#' people have the event, such as survival. It is computed exactly, by quadrature,
#' for clusters of up to 100,000.
#'
#' Counts are plug-in estimates whatever the fit's estimator, so they rely on the
#' outcome model, and their mean is the cluster size times the plug-in value. They
#' take people's outcomes to be independent given covariates and treatment; a shock
#' that a whole ward shares would spread them further.
#'
#' @inheritParams cr_gformula
#' @param fit A [cr_fit] for a finite cluster, from [cr_gformula()] or [cr_exact()].
#' @param capacity Numeric vector of whole numbers of units. `NULL` gives the fit's.
#' @param tail String. `"exactly"`, or `"at_least"` or `"at_most"` for tail
#'   probabilities.
#' @param bootstrap Whole number of replicates for percentile intervals. `NULL`
#'   gives the fit's, or 500 for an AIPW or TMLE fit whose outcome learner is
#'   `"glm"` or `"cells"`.
#' @param x,object A result of `cr_counts()`.
#' @param digits Whole number of significant digits.
#' @return A data frame of class `cr_counts`, with `regime`, `capacity`, `count`,
#'   `estimate`, `conf.low` and `conf.high`. `summary()` gives the mean, standard
#'   deviation and central 90% range of the count, and `plot()` a ggplot.
#' @examples
#' fit <- cr_gformula(
#'   survived ~ age + sofa + sepsis, "icu", simulated_icu, list(sickest = ~ sofa),
#'   cluster_size = 20, capacity = c(2, 10), bootstrap = 100, seed = 1
#' )
#' survivors <- cr_counts(fit)
#' summary(survivors)
#' plot(survivors)
#' cr_counts(fit, capacity = 5, tail = "at_least")
#' @export
cr_counts <- function(fit, capacity = NULL, ..., tail = "exactly", bootstrap = NULL,
                      threads = NULL, progress = interactive()) {
  check_no_dots(...)
  spec <- plugin_spec(fit, capacity, bootstrap)
  check_countable(fit, spec)
  options <- list(
    tail = check_choice(tail, "tail", c("exactly", "at_least", "at_most")),
    level = spec$level, folds = spec$folds, bootstrap = spec$bootstrap
  )
  result <- run_plugin("counts", fit, spec, options, check_execution(threads, progress))
  grid <- value_grid(spec)[c("regime", "capacity")]
  table <- grid[rep(seq_len(nrow(grid)), each = spec$cluster_size + 1), ]
  table$count <- rep(0:spec$cluster_size, nrow(grid))
  columns <- c("estimate", "conf.low", "conf.high")
  table[columns] <- result[if (fit$method == "exact") rep("estimate", 3) else columns]
  moments <- matrix(result$summary, ncol = 4, byrow = TRUE, dimnames = list(NULL, c("mean", "sd", "q05", "q95")))
  structure(
    table,
    row.names = seq_len(nrow(table)), class = c("cr_counts", "data.frame"),
    about = list(
      tail = tail, cluster_size = spec$cluster_size, level = spec$level, bootstrap = spec$bootstrap,
      event = if (fit$method == "exact") "the event" else coded_as(spec$response, spec$codings$outcome),
      exact = fit$method == "exact", summary = cbind(grid, moments), warnings = result$warnings
    )
  )
}

#' A fit's specification, restated for a plug-in statistic of its finite cluster
#'
#' @param fit,capacity,bootstrap Any objects.
#' @noRd
plugin_spec <- function(fit, capacity, bootstrap) {
  spec <- check_fit(fit)$spec
  if (!is.finite(spec$cluster_size)) {
    cr_abort("This needs a finite cluster, but the fit's is large. Fit again with `cluster_size`.")
  }
  spec$capacity <- check_capacity(capacity %||% spec$capacity, spec$cluster_size)
  refits_well <- spec$estimator %in% c("aipw", "tmle") && !is_flexible(spec$learners$outcome %||% "supplied")
  own <- spec$bootstrap %||% 0
  spec$bootstrap <- check_bootstrap(bootstrap %||% if (own == 0 && refits_well) 500 else own)
  spec$estimator <- "plugin"
  spec
}

#' @param task String.
#' @param fit `cr_fit`.
#' @param spec List from [plugin_spec()].
#' @param options,execution Lists.
#' @noRd
run_plugin <- function(task, fit, spec, options, execution) {
  if (fit$method == "exact") {
    return(run_job(task, c(law_input(spec, fit$law), options)))
  }
  result <- run_study(task, spec, fit$cohort, options, execution)
  own <- list(table = value_grid(spec), positivity = result)
  result$warnings <- c(
    unadjusted_warning(spec), positivity_warning(own), interval_warning(spec),
    incident_warnings(incident_table(result), spec)
  )
  for (text in result$warnings) cr_warn(text)
  result
}

#' @param fit `cr_fit`.
#' @param spec List.
#' @noRd
check_countable <- function(fit, spec) {
  if (!fit$method %in% c("gformula", "exact")) {
    cr_abort("Counts need a fit from cr_gformula() or cr_exact().")
  }
  if (fit$method != "exact" && is.null(spec$codings$outcome)) {
    cr_abort("Counts need a binary outcome, but the ", name_role("outcome", spec$response), " is continuous.")
  }
  if (spec$cluster_size > limits$count_cluster_size) {
    cr_abort(
      "Counts are limited to a `cluster_size` of ", big(limits$count_cluster_size), ", but the fit's is ",
      big(spec$cluster_size), ". Use the value, from which so large a cluster hardly strays."
    )
  }
}
