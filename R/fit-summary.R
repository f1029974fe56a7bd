# Which regime is best, and by how much.

#' @rdname cr_fit
#' @export
summary.cr_fit <- function(object, ..., maximize = NULL) {
  check_no_dots(...)
  table <- check_fit(object)$table
  table$unsupported <- object$positivity$unsupported
  maximize <- better_direction(object, maximize)
  structure(
    list(
      fit = object, table = table, incidents = object$incidents, maximize = maximize,
      best = best_regimes(object, maximize), importance = fit_importance(object)
    ),
    class = "summary.cr_fit"
  )
}

#' Whether a higher outcome is better. Unless a fit was told, the outcome's own name may say that it is not.
#'
#' @param fit `cr_fit`.
#' @param maximize Any object.
#' @noRd
better_direction <- function(fit, maximize) {
  if (!is.null(maximize)) {
    return(check_flag(maximize, "maximize"))
  }
  doubtful <- is.null(fit$rule) && !is.null(direction_warning(fit$spec, ""))
  xor(fit$spec$maximize, doubtful)
}

#' At each capacity, the best regime and its difference from the next. A lone one is set against observed practice.
#'
#' @param fit `cr_fit`.
#' @param maximize Logical.
#' @noRd
best_regimes <- function(fit, maximize) {
  table <- fit$table
  supply <- in_given_order(supply_keys(table))
  sorted <- order(table$capacity, supply, signif(table$estimate, 12) * if (maximize) -1 else 1)
  ranked <- unname(split(sorted, in_given_order(as.integer(supply)[sorted])))
  plus <- vapply(ranked, `[`, 0, 1)
  minus <- vapply(ranked, `[`, 0, 2)
  if (all(is.na(minus)) && fit$method != "exact") minus[] <- observed_references(fit, NULL)[1]
  plus <- plus[!is.na(minus)]
  minus <- minus[!is.na(minus)]
  if (length(plus) > 0) {
    data.frame(
      take_rows(row_labels(table)[-1], plus), best = table$regime[plus], reference = c(table$regime, "observed")[minus],
      intervals_for(fit, plus, minus, fit$spec$level),
      stringsAsFactors = FALSE, check.names = FALSE
    )
  }
}

#' @param best Data frame: one row from [best_regimes()].
#' @param about List from [about_fit()].
#' @noRd
verdict <- function(best, about) {
  where <- paste0("At ", capacity_phrase(supply_at(best), about$cluster_size), ", ")
  unclear <- if (isTRUE(best$conf.low < 0 && best$conf.high > 0)) " That difference could be chance."
  first <- regime_name(best$best)
  second <- regime_name(best$reference)
  if (best$estimate == 0) {
    return(paste0(where, first, " and ", second, " do equally well."))
  }
  against <- if (best$reference == "observed") {
    paste0(first, " is the only rule. Against observed practice")
  } else {
    paste0("the best rule is ", first, ". Against the next best, ", second)
  }
  paste0(where, against, ", it means ", change_phrase(best, about), ".", unclear)
}

#' @export
print.summary.cr_fit <- function(x, digits = 3, ...) {
  check_print_dots(...)
  fit <- x$fit
  print_heading(fit)
  if (!is.null(fit$observed)) {
    say(
      "Observed practice: mean outcome ", signif(fit$observed[["outcome"]], digits), ", with ",
      percent(fit$observed[["treated"]]), " treated. Seed: ", format(fit$spec$seed, scientific = FALSE), "."
    )
  }
  hidden <- c("cluster_size", "threshold", if (!any(x$table$unsupported >= 0.0005)) "unsupported")
  print_values(x$table[!names(x$table) %in% hidden], digits)
  best <- x[["best"]]
  if (!is.null(best)) {
    about <- about_fit(fit, best$capacity)
    cat("\n")
    say("A ", if (x$maximize) "higher" else "lower", " value counts as better; see `maximize`.")
    say(verdict(best[match(about$focal, best$capacity), ], about))
    rivals <- best[best$reference != "observed" & best$estimate != 0, ]
    rivals <- rivals[rivals$capacity %in% c(about$focal, spread_out(rivals$capacity, 4)), ]
    if (nrow(rivals) > 1) print_digest(rivals, digits, Inf)
  }
  print_cautions(NULL, NULL, importance_sentence(x[["importance"]], "The learned rule"))
  troubled <- if (!is.null(x$incidents)) rowSums(x$incidents[-1]) > 0
  if (any(troubled)) {
    print_table(x$incidents[troubled, ], digits)
  }
  print_cautions(fit$warnings, fit$notes)
  invisible(x)
}
