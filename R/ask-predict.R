#' Effects and values for new people
#'
#' `type = "effect"` applies the effect model that [cr_optimal()] or [cr_online()]
#' learned from all the rows. `type = "value"` takes `newdata` as one cluster, such
#' as tonight's patients, and gives its expected mean outcome under each regime. A
#' missing value or an unseen level is an error that names the rows.
#'
#' @inheritSection cr_counts For particular people
#' @inheritParams cr_counts
#' @param object A [cr_fit].
#' @param newdata Data frame with the columns that the rule, and for values the
#'   outcome model, looks at.
#' @param type String: `"effect"` or `"value"`.
#' @return For `"effect"`, a numeric vector: the estimated outcome if treated less
#'   that if untreated. With `maximize = FALSE`, the most negative is served first.
#'   For `"value"`, a data frame like the fit's, without `threshold`.
#' @examples
#' best <- cr_optimal(survived ~ age + sofa, "icu", simulated_icu, learner = "glm", seed = 1)
#' tonight <- head(simulated_icu)
#' predict(best, tonight)
#' predict(best, tonight, type = "value", capacity = 0:2, bootstrap = 100)
#' @export
predict.cr_fit <- function(object, newdata, type = "effect", capacity = NULL, ..., bootstrap = NULL,
                           threads = NULL, progress = interactive()) {
  check_no_dots(...)
  check_given("newdata")
  check_fit(object)
  if (check_choice(type, "type", c("effect", "value")) == "effect") {
    if (!is.null(capacity) || !is.null(bootstrap)) {
      cr_abort("`capacity` and `bootstrap` play no part in effects. Use `type = \"value\"`, or cr_allocate().")
    }
    return(learned_effects(object, newdata))
  }
  question <- pose_question(object, capacity, check_data(newdata, "newdata"), bootstrap)
  result <- answer_question("value", question, list(), check_execution(threads, progress))
  with_computation(data.frame(result$grid, result[c(interval_columns, "treated")]), result)
}

#' @param fit `cr_fit`.
#' @param newdata Any object.
#' @noRd
learned_effects <- function(fit, newdata) {
  rule <- fit$rule
  if (is.null(rule)) {
    cr_abort("This fit has no learned regime. Use cr_optimal(), or cr_online() with `by`.")
  }
  check_transferable(rule$cohort_dependent)
  data <- read_complete(list(rule$model), check_data(newdata, "newdata"), "newdata", fit$spec$kinds)
  design <- design_for(rule$model, data)
  if (!is.null(rule$question)) {
    learner <- fit$spec$learners$effect
    weighted <- !is.null(fit$spec$weights)
    newx <- learner_frame(design)
    return(with_seed(rule$question$seed, call_learner(learner, rule$question, rule$frame, newx, weighted)))
  }
  result <- run_job("predict", list(model = rule$numbers, effect.design = design))
  if (!is.null(result$unsupported)) {
    cr_abort(
      "The fit saw nobody with the combination of values in ", name_rows(result$unsupported),
      " of `newdata`, so it has no effect for them. Fit a rule with coarser groups."
    )
  }
  result$effect
}

#' @param expressions Character vector from [cohort_dependent()].
#' @noRd
check_transferable <- function(expressions) {
  if (length(expressions) > 0) {
    cr_abort(
      enumerate(expressions, "`"), " depends on the other rows of the data, so it would mean ",
      "something else for new people. Fit again with fixed numbers, or with a ready-made column."
    )
  }
}
