# The report's findings. Each section takes the list that cr_report() gathers, and gives markup.

#' @param report List.
#' @noRd
report_page <- function(report) {
  fit <- report$fit
  count <- length(report$warnings)
  html_page(paste0("Who should get ", treatment_words(fit$spec), "?"), c(
    html_text("p class=\"finding\"", verdict(report$best, report$about)),
    html_text("p class=\"caution\"", paste(
      "This holds only if the recorded covariates explain who was treated.", report_tipping(report)[1],
      if (count > 0) paste0("The analysis gave ", count_of(count, "warning"), ", listed below.")
    )),
    question_section(report), data_section(report), rules_section(report), card_section(report),
    groups_section(report), sensitivity_section(report), checks_section(report), assumptions_section(report),
    warnings_section(report), methods_section(report)
  ))
}

#' @param spec List.
#' @noRd
treatment_words <- function(spec) {
  name <- variable_label(as_text(spec$treatment$expressions[[1]]), spec)
  if (has_several(spec)) {
    return(paste0("which treatment (", name, ")"))
  }
  level <- spec$codings$treatment$label
  if (tolower(level) %in% yes_words) name else paste0(name, " (", level, ")")
}

#' @inheritParams report_page
#' @noRd
question_section <- function(report) {
  fit <- report$fit
  spec <- fit$spec
  learned <- if (!is.null(fit$rule)) paste("Learned from the data.", sub("; see cr_card..", "", describe_rule(fit)))
  rules <- c(learned, if (!is.null(spec$parity)) describe_parity(spec), vapply(spec$regimes, format, ""))
  html_section(
    "The question",
    html_paragraph(
      if (has_several(spec)) paste(treatments_sentence(spec), "There is ") else "The treatment is scarce: there is ",
      capacity_phrase(report$capacity, report$about$cluster_size), ". ",
      if (!is.null(spec$scarcity)) paste0(describe_scarcity(spec$scarcity), " "), "Which rule for ",
      "giving it out leads to the best outcome for everyone, treated or not? The outcome is: ",
      lower_first(report$about$axis), ". ", if (report$maximize) "Higher" else "Lower", " counts as better. Brackets ",
      "hold ", percent(spec$level), " confidence intervals."
    ),
    html_list(paste0(regime_names(spec), ": ", rules))
  )
}

#' @inheritParams report_page
#' @noRd
data_section <- function(report) {
  fit <- report$fit
  spec <- fit$spec
  outcome <- fit$observed[["outcome"]]
  covariates <- vapply(spec$covariates, variable_label, "", spec)
  html_section(
    "The data",
    html_paragraph(
      "There are ", big(fit$nobs), " people", if (!is.na(fit$units)) paste(" in", big(fit$units), "independent sets"),
      if (fit$dropped > 0) paste0(", after ", big(fit$dropped), " were left out for missing values or zero weights"),
      if (!is.null(spec$weights)) ", with sampling weights", ". In practice ", percent(fit$observed[["treated"]]),
      " were treated, and the outcome was ", if (report$about$binary) percent(outcome) else big(signif(outcome, 4)),
      ". ",
      if (length(covariates) == 0) "No covariate was adjusted for." else
        paste0("The analysis adjusts for ", enumerate(covariates, most = 40), ".")
    ),
    if (!is.null(spec$horizon)) html_paragraph(follow_up_sentence(fit))
  )
}

#' @inheritParams report_page
#' @noRd
rules_section <- function(report) {
  fit <- report$fit
  about <- report$about
  rows <- which(has_supply(fit$table, report$capacity))
  rows <- rows[order(fit$table$estimate[rows] * if (report$maximize) -1 else 1)]
  table <- fit$table[rows, ]
  columns <- list(Rule = table$regime, Treated = percent(round(table$treated, 3)))
  for (name in if (has_several(fit$spec)) fit$spec$scarce) {
    columns[[paste("Given", name)]] <- percent(round(table[[paste0("treated.", name)]], 3))
  }
  columns[[if (about$binary) "Outcome, %" else "Outcome"]] <- with_limits(table, if (about$binary) 100 else 1)
  if (!is.null(table$occupancy)) {
    columns[["Beds in use"]] <- round(table$occupancy, 1)
    columns[["Turned away"]] <- percent(round(table$turned_away, 3))
  }
  observed <- intervals_for(fit, rows, observed_references(fit, NULL)[rows], about$level)
  columns[["Change from observed practice"]] <- change_amount(observed, about)
  if (is.list(report$groups)) {
    gains <- report$groups[[1]][report$groups[[1]]$measure == "gain", ]
    columns[["Change from treating nobody"]] <- change_amount(gains[match(table$regime, gains$regime), ], about)
  }
  unused <- leaves_units(table, about$cluster_size)
  html_section(
    "What each rule would achieve",
    html_table(columns, paste0("The rules, best first. Changes are in ", change_unit(about), " (", about$words, ").")),
    if (any(unused)) {
      html_paragraph(
        "Some of the capacity is left unused by ", enumerate(table$regime[unused]), ". A difference between rules ",
        "may then come from how many are treated, and not only from who."
      )
    },
    if (abs(table$treated[1] - fit$observed[["treated"]]) > 0.02) {
      html_paragraph(
        "Observed practice treated ", percent(fit$observed[["treated"]]), ", so a change from it is partly a change ",
        "in how many are treated."
      )
    },
    html_figure(plot(fit), "Each rule's outcome at each capacity."),
    if (!is.null(fit[["timeline"]])) html_figure(plot_surge(fit, report$capacity), "The course of the surge.")
  )
}

#' @inheritParams report_page
#' @noRd
card_section <- function(report) {
  card <- report$card
  if (is.character(card)) {
    return(html_section("The rule on a card", html_paragraph("Not available. ", card)))
  }
  if (is.null(card)) {
    return(if (!is.null(report$fit$rule)) {
      html_section(
        "The learned rule", html_text("p", importance_sentence(fit_importance(report$fit), "The learned rule")),
        if (has_several(report$fit$spec)) {
          prices_table(report)
        } else {
          html_paragraph("It needs a computer. For a rule that fits on a card, the analyst can use cr_tree().")
        }
      )
    })
  }
  if (!is.null(attr(card, "about")$heading)) {
    lines <- admission_lines(card)
    lines[-1] <- lapply(lines[-1], signif, 2)
    names(lines) <- upper_first(chartr("_", " ", names(lines)))
    return(html_section("The learned rule on a card", html_table(lines, attr(card, "about")$heading)))
  }
  columns <- list(
    Priority = ifelse(is.na(card$priority), "Not treated", paste("Priority", card$priority)), Who = card$who,
    "Share of people" = percent(round(card$share, 3)), "Chance of treatment" = percent(round(card$chance, 3))
  )
  html_section(
    "The learned rule on a card", html_table(columns, card_heading(attr(card, "about"))),
    html_text("p", card_sentences(card))
  )
}

#' @param report List.
#' @noRd
prices_table <- function(report) {
  fit <- report$fit
  about <- report$about
  own <- fit$table[has_supply(fit$table, report$capacity) & fit$table$regime == "optimal", ]
  prices <- unlist(own[treatment_columns(own, "price")])
  if (length(prices) > 0) {
    html_table(
      list(Treatment = fit$spec$scarce, Price = signif(prices * if (about$binary) 100 else 1, 2)),
      paste0(
        "The estimated worth of ", if (about$binary) "100 more places, in people" else "one more place", " (",
        about$words, "). Each person gets the treatment whose benefit most exceeds its price. These figures have no ",
        "intervals, and tend to be too high where the data are few."
      )
    )
  }
}

#' @inheritParams report_page
#' @noRd
groups_section <- function(report) {
  groups <- report$groups
  if (!is.list(groups) || length(groups) == 1) {
    reason <- if (is.list(groups)) "The data have no covariate to group people by." else groups
    return(html_section("Who gains and who loses", html_paragraph("Not available. ", reason)))
  }
  about <- report$about
  shown <- unique(c(report$best$best, report$best$reference, if (!is.null(report$fit$spec$parity)) "optimal_parity"))
  tables <- lapply(groups[-1], function(table) {
    rows <- which(table$regime %in% shown)
    rows <- rows[order(in_given_order(table$group[rows]), match(table$regime[rows], shown))]
    own <- split(plain_table(table)[rows, ], table$measure[rows])
    columns <- list(
      Group = own$gain$group, Rule = own$gain$regime, "Treated, %" = with_limits(own$treated, 100, places = 0),
      "Change from treating nobody" = change_amount(own$gain, about)
    )
    for (measure in grep("^treated[.]", unique(table$measure), value = TRUE)) {
      columns[[paste0(sub("treated.", "Given ", measure), ", %")]] <- with_limits(own[[measure]], 100, places = 0)
    }
    html_table(columns, paste("By", attr(table, "about")$by))
  })
  html_section(
    "Who gains and who loses",
    html_paragraph(
      "For each group: its chance of treatment, and the change in its outcome from treating nobody, in ",
      change_unit(about), " (", about$words, "). Everyone competes for the same capacity, so one group's priority is ",
      "another's loss."
    ),
    unlist(tables)
  )
}

#' @inheritParams report_page
#' @noRd
report_tipping <- function(report) {
  unlist(lapply(Filter(is.data.frame, report$sensitivity), function(bounds) tipping_sentences(summary(bounds))))
}

#' @inheritParams report_page
#' @noRd
sensitivity_section <- function(report) {
  title <- "What if something went unrecorded: sensitivity"
  bounds <- report$sensitivity[[1]]
  if (is.character(bounds)) {
    return(html_section(title, html_paragraph("Not available. ", bounds)))
  }
  html_section(
    title,
    html_paragraph(
      "Those who decided on treatment may have seen things that the data lack. Suppose that these changed a person's ",
      "odds of treatment by up to some factor, and bore on the outcome in the worst possible way."
    ),
    html_list(c(report_tipping(report), strength_sentence(attr(bounds, "about")$strength))),
    html_figure(plot(bounds), "The range of the difference, as the unrecorded influence grows.")
  )
}
