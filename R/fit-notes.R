# Notes are printed with a fit. Unlike a warning, a note does not mean that a number is wrong.

#' @param fit `cr_fit`.
#' @param result Named list from [run_study()].
#' @noRd
fit_notes <- function(fit, result) {
  notes <- list()
  several <- has_several(fit$spec)
  online <- !several && !identical(fit$spec$scarcity$kind, "beds")
  for (role in intersect(c("outcome", "propensity"), roles_used(fit$spec$estimator))) {
    aliased <- result$input[[paste0(role, ".design")]]$names[result[[paste0(role, ".aliased")]]]
    if (length(aliased) > 0) {
      notes[[role]] <- paste0("The ", role, " model dropped as aliased: ", enumerate(aliased, "`"), ".")
    }
  }
  if (result$may_tie == 1) {
    notes$ties <- paste(
      paste0("The data do not show clearly who gains most", if (several) " from each treatment", ","),
      "so the learned rule's choices may be chance, and its interval a little too narrow.",
      if (online) "cr_online() gives an interval that holds even so."
    )
  }
  notes$unsettled <- if (!is.null(result$valued_share) && is.null(fit$spec$scarcity)) unsettled_note(fit, result)
  if (result$capped > 0 && fit$method != "online" && fit$spec$estimator != "plugin") {
    notes$capped <- paste0(
      "So few rows cannot show a chance to be tiny, so the weights of ", count_of(result$capped, "row"),
      " were capped, at ",
      enumerate(rev(paste(signif(1 / result$least_chance, 2), "for the", arm_names(fit$spec)))), "."
    )
  }
  covered <- fit$table$regime == "optimal" & !is.null(notes$ties)
  kinked <- unique(supply_keys(fit$table)[result$near_kink == 1 & !covered])
  if (length(kinked) > 0 && fit$method != "online" && has_intervals(fit)) {
    notes$kink <- paste0(
      "At capacity ", enumerate(kinked), " the units may run out just where one tied score gives way to the next. ",
      "The interval can be too narrow there.", if (online) " cr_online() gives one that holds."
    )
  }
  notes
}

#' @param fit `cr_fit`.
#' @param result Named list from [run_study()].
#' @noRd
unsettled_note <- function(fit, result) {
  deployed <- fit$table$treated
  gap <- abs(result$valued_share - deployed)
  gap[fit$table$regime != "optimal" | deployed > 0 & abs(fit$table$capacity - deployed) < 1e-9 & gap < 0.1] <- 0
  worst <- which.max(gap)
  if (gap[worst] > min(0.05, max(0.01, deployed[worst]))) {
    paste0(
      "The data do not settle who gains. At capacity ", supply_text(supply_at(fit$table, worst)), " the rules behind ",
      "the estimate treated ", percent(result$valued_share[worst]), " on average, and the one that cr_allocate() ",
      "deploys treats ", percent(deployed[worst]), "."
    )
  }
}
