#' Plot a fit
#'
#' @param x A [cr_fit].
#' @param type String. `"value"` draws each regime's value against capacity.
#'   `"effects"` draws the share of people whose estimated effect exceeds each
#'   value, for a learned regime.
#' @param simultaneous Logical. `TRUE` shades a band that covers a whole curve at
#'   once, not pointwise intervals.
#' @param capacity Numeric vector, or `NULL`. For `"effects"` in a large cluster:
#'   capacities of the fit whose thresholds are marked.
#' @param ... Must be empty.
#' @return A ggplot.
#' @examples
#' best <- cr_optimal(
#'   survived ~ age + sofa + sepsis, "icu", simulated_icu,
#'   regime = cr_lottery(), learner = "glm", seed = 1
#' )
#' plot(best, simultaneous = TRUE)
#' plot(best, type = "effects", capacity = 0.3)
#' @export
plot.cr_fit <- function(x, type = "value", simultaneous = FALSE, capacity = NULL, ...) {
  check_no_dots(...)
  table <- check_fit(x)$table
  if (check_choice(type, "type", c("value", "effects")) == "effects") {
    return(plot_effects(x, capacity))
  }
  if (check_flag(simultaneous, "simultaneous")) {
    table[c("conf.low", "conf.high")] <- unname(confint(x, simultaneous = TRUE))
  }
  caption <- c(
    if (has_intervals(x) && x$method != "exact") interval_caption(x$spec$level, simultaneous),
    if (!is.null(x$observed)) "Cross: observed practice."
  )
  plot_curves(table, x$spec$cluster_size) +
    observed_point(x) +
    ggplot2::labs(y = outcome_label(x$spec), caption = paste(caption, collapse = " "))
}

#' @param level Number.
#' @param simultaneous Logical.
#' @noRd
interval_caption <- function(level, simultaneous = FALSE) {
  paste(percent(level), if (simultaneous) "simultaneous bands." else "pointwise intervals.")
}

#' @param fit `cr_fit`.
#' @noRd
observed_point <- function(fit) {
  if (!is.null(fit$observed)) {
    size <- if (is.finite(fit$spec$cluster_size)) fit$spec$cluster_size else 1
    x <- size * fit$observed[["treated"]]
    ggplot2::annotate("point", x = x, y = fit$observed[["outcome"]], shape = 4, size = 3, stroke = 1)
  }
}

#' Estimates against capacity, with ribbons, or bars where a regime has one capacity
#'
#' @param table Data frame with `regime`, `capacity` and `interval_columns`.
#' @param cluster_size Number.
#' @noRd
plot_curves <- function(table, cluster_size) {
  table <- as.data.frame(table)
  table$regime <- in_given_order(table$regime)
  alone <- tabulate(table$regime)[table$regime] == 1
  limited <- !is.na(table$conf.low)
  span <- if (is.finite(cluster_size)) cluster_size else 1
  dodge <- ggplot2::position_dodge(width = 0.04 * span)
  limits <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
  layers <- list(
    if (any(limited & !alone)) {
      ggplot2::geom_ribbon(limits, table[limited & !alone, ], alpha = 0.15, colour = NA)
    },
    if (any(!alone)) ggplot2::geom_line(data = table[!alone, ]),
    if (any(!alone)) ggplot2::geom_point(data = table[!alone, ], size = 1.2),
    if (any(limited & alone)) ggplot2::geom_linerange(limits, table[limited & alone, ], position = dodge),
    if (any(alone)) ggplot2::geom_point(data = table[alone, ], size = 2.2, position = dodge)
  )
  mapping <- ggplot2::aes(.data$capacity, .data$estimate, colour = .data$regime, fill = .data$regime)
  ggplot2::ggplot(table, mapping) + layers + house_style("Regime", levels(table$regime)) +
    ggplot2::labs(x = capacity_label(cluster_size))
}

#' @param values Vector.
#' @noRd
in_given_order <- function(values) {
  factor(values, unique(values))
}

#' @param cluster_size Number.
#' @noRd
capacity_label <- function(cluster_size) {
  if (is.finite(cluster_size)) {
    paste0("Capacity (units for ", big(cluster_size), " people)")
  } else {
    "Capacity (share of people)"
  }
}

#' The theme, with Okabe and Ito's colour-blind-safe colours, or viridis for many
#'
#' @param title String. The legend's title.
#' @param levels Character vector of what the colours stand for.
#' @noRd
house_style <- function(title = NULL, levels = character()) {
  colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
  both <- c("colour", "fill")
  list(
    if (length(levels) > length(colours)) {
      ggplot2::scale_colour_viridis_d(title, aesthetics = both, limits = levels, end = 0.9)
    } else if (length(levels) > 0) {
      ggplot2::scale_colour_manual(title, aesthetics = both, limits = levels, values = colours)
    },
    ggplot2::theme_minimal(),
    ggplot2::theme(
      legend.position = "bottom", panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA)
    )
  )
}

#' @param fit `cr_fit`.
#' @param capacity Numeric vector or `NULL`.
#' @noRd
plot_effects <- function(fit, capacity) {
  if (is.null(fit$rule)) {
    cr_abort("`type = \"effects\"` needs a learned regime. Use cr_optimal(), or cr_online() with `by`.")
  }
  curve <- rbind(data.frame(effect = fit$rule$curve$effect[1], above = 1), fit$rule$curve)
  maximize <- fit$spec$maximize
  curve$share <- if (maximize) curve$above else 1 - curve$above
  ggplot2::ggplot(curve, ggplot2::aes(.data$effect, .data$share)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey50") +
    ggplot2::geom_step() +
    threshold_marks(fit, capacity) +
    ggplot2::labs(
      x = paste("Estimated effect on", outcome_name(fit$spec)),
      y = paste("Share of people with a", if (maximize) "larger" else "smaller", "effect")
    )
}

#' @param fit `cr_fit`.
#' @param capacity Numeric vector or `NULL`.
#' @noRd
threshold_marks <- function(fit, capacity) {
  if (is.null(capacity)) {
    return(house_style())
  }
  own <- fit$table[fit$table$regime == "optimal" & !is.na(fit$table$threshold), ]
  marks <- own[match(check_capacity(capacity, fit$spec$cluster_size), own$capacity), ]
  if (anyNA(marks$capacity)) {
    abort_argument("capacity", "among the capacities of a fit for a large cluster", capacity)
  }
  marks$label <- in_given_order(paste0(marks$capacity, " (threshold ", signif(marks$threshold, 2), ")"))
  c(
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$threshold, colour = .data$label), marks, linetype = 2),
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$capacity, colour = .data$label), marks, linetype = 3),
    house_style("Capacity", levels(marks$label))
  )
}
