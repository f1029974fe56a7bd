# What cr_counts(), cr_expect() and values for particular people share: each asks
# for a statistic of a fit's law.

#' @param fit,capacity,newdata,bootstrap Any objects.
#' @return List of the `fit`, the `spec` restated for the question, the `people` whom
#'   the regimes rank, and whether they are `present`.
#' @noRd
pose_question <- function(fit, capacity, newdata, bootstrap) {
  spec <- check_fit(fit)$spec
  check_plain_supply(spec, "A question about one cluster's outcomes")
  present <- !is.null(newdata)
  if (!present && !is.finite(spec$cluster_size)) {
    cr_abort("This needs a finite cluster, but the fit's is large. Give `newdata`, or fit again with `cluster_size`.")
  }
  people <- fit$law %||% kept_cohort(fit)$data
  if (present) {
    newdata <- check_data(newdata, "newdata")
    spec$regimes <- present_regimes(fit)
    spec$models$effect <- spec$learners$effect <- spec$eligible <- spec$parity <- spec$repeats <- NULL
    spec$cluster_size <- check_cluster_size(nrow(newdata))
    covariates <- if (fit$method != "exact") list(outcome_covariates(spec))
    people <- read_present(spec$regimes, newdata, prototypes_of(spec), covariates)
  }
  if (present || !is.null(capacity)) {
    spec <- with_capacity(spec, capacity)
  }
  spec <- if (fit$method == "exact") c(spec, bootstrap = 0) else with_resampling(spec, present, bootstrap)
  list(fit = fit, spec = spec, people = people, present = present)
}

#' The specification with the estimator and the resampling that Java chooses for a question
#'
#' @param spec List.
#' @param present Logical.
#' @param bootstrap Any object.
#' @noRd
with_resampling <- function(spec, present, bootstrap) {
  learner <- spec$learners$outcome
  plan <- run_job("plan", list(
    present = present, estimator = spec$estimator, folds = spec$folds %||% 0, bootstrap = spec$bootstrap %||% 0,
    outcome.learner = learner_name(learner)
  ))
  spec[names(plan)] <- plan
  spec$bootstrap <- check_bootstrap(bootstrap %||% plan$bootstrap)
  spec
}

#' @param task String.
#' @param question List from [pose_question()].
#' @param options Named list of the task's further input.
#' @param execution List from [check_execution()].
#' @noRd
answer_question <- function(task, question, options, execution) {
  spec <- question$spec
  fit <- question$fit
  options <- c(options, spec[intersect(c("level", "estimator", "folds", "bootstrap", "refit"), names(spec))])
  options$repeats <- if (is_first_release(spec)) 1 else spec$repeats
  if (question$present) {
    options <- c(options, regimes_input(spec, question$people, "present."), deployed_input(fit, question$people))
    spec$regimes <- list()
  }
  if (fit$method == "exact") {
    law <- if (question$present) {
      c(present_law(fit$law, attr(question$people, "newdata"), prototypes_of(spec)), spec[c("seed", "draws")])
    } else {
      law_input(spec, fit$law)
    }
    result <- run_job(task, c(law, options), progress = execution$progress)
    result$grid <- result_keys(result, question$spec)
    result[interval_columns[-1]] <- list(0 * result$estimate, result$estimate, result$estimate)
    return(result)
  }
  cohort <- kept_cohort(fit)
  cohort$newcomers <- if (question$present) question$people
  result <- run_study(task, spec, cohort, options, execution)
  result$grid <- result_keys(result, question$spec)
  result$warnings <- c(
    unadjusted_warning(question$spec), positivity_warning(list(table = result$grid, positivity = result)),
    additive_warning(question$spec), interval_warning(spec), incident_warnings(result, spec),
    first_release_warning(task, question)
  )
  for (text in result$warnings) cr_warn(text)
  result
}

#' What Java needs in order not to value a learned rule by the noise that it ranks on
#'
#' @param fit `cr_fit`.
#' @param people Data frame of those present.
#' @noRd
deployed_input <- function(fit, people) {
  if (!is.null(fit$rule$gain) && !is_first_release(fit$spec)) {
    rule <- learned_regime(fit)
    list(
      rule.gain = fit$rule$gain, rule.cohort = eligible_effects(rule, kept_cohort(fit)$data),
      rule.present = eligible_effects(rule, people)
    )
  }
}

#' @param task String.
#' @param question List from [pose_question()].
#' @noRd
first_release_warning <- function(task, question) {
  spec <- question$spec
  fault <- if (question$present && !is.null(question$fit$rule)) {
    "flatters a learned rule for the people present"
  } else if (task == "expect" && spec$estimator == "aipw") {
    "is not doubly robust for questions about groups"
  }
  if (is_first_release(spec) && !is.null(fault)) {
    paste0("This fit was saved by the first release, and keeps its method, which ", fault, ". Fit it again.")
  }
}
