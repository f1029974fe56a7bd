# Reads Surv(time, status) as two columns. Surv() itself is never called: it guesses the coding from the
# rows at hand, so a later batch with only 1s would change its meaning, and it turns odd codes into NA.

#' The outcome's expressions: one, or a time and a status
#'
#' @param written Language object. The formula's left side.
#' @param env Environment.
#' @param data Data frame.
#' @noRd
response_expressions <- function(written, env, data) {
  if (called_name(written) == "Surv") {
    return(surv_arguments(written, env))
  }
  made <- tryCatch(suppressWarnings(eval(written, data, env)), error = function(error) NULL)
  if (!inherits(made, "Surv")) {
    return(list(written))
  }
  check_right_censored(attr(made, "type"), written)
  states <- attr(made, "states")
  status <- bquote(.(written)[, 2])
  list(
    bquote(.(written)[, 1]),
    if (is.null(states)) status else bquote(factor(.(status), .(c(0, seq_along(states))), .(c("censored", states))))
  )
}

#' @param call Call to Surv().
#' @param env Environment.
#' @noRd
surv_arguments <- function(call, env) {
  signature <- function(time, time2, event, type, origin) NULL
  given <- in_context(as.list(match.call(signature, call))[-1], "`", as_text(call), "` is not a call to Surv(): ")
  if (is.null(given[["time"]])) {
    cr_abort("`", as_text(call), "` has no time. Write Surv(time, status).")
  }
  type <- in_context(eval(given[["type"]], env), "The `type` in `", as_text(call), "` could not be evaluated: ")
  three <- !is.null(given[["time2"]]) && !is.null(given[["event"]])
  check_right_censored(if (three && !identical(type, "interval")) "counting" else type %||% "right", call)
  time <- if (is.null(given[["origin"]])) given[["time"]] else call("-", given[["time"]], given[["origin"]])
  status <- given[["event"]] %||% given[["time2"]] %||% TRUE
  list(time, if (identical(type, "mstate")) call("as.factor", status) else status)
}

#' @param type String, as for Surv().
#' @param written Language object.
#' @noRd
check_right_censored <- function(type, written) {
  if (!isTRUE(type %in% c("right", "mright", "mstate"))) {
    cr_abort(
      "`", as_text(written), "` is ",
      if (any(grepl("counting", type))) "start-stop data" else paste0(sub("2$", "", type[1]), "-censored"),
      ", which is not supported. Give one row for each person, as Surv(time, status), with the time counted ",
      "from the decision to treat."
    )
  }
}

#' A Surv column as a matrix, whose column names say what its codes mean
#'
#' @param values Surv object.
#' @noRd
plain_surv <- function(values) {
  names <- colnames(unclass(values))
  names[length(names)] <- paste(c("status", attr(values, "states")), collapse = " ")
  matrix(as.double(unclass(values)), ncol = length(names), dimnames = list(NULL, names))
}

#' @param response List from [bind_expressions()], or `NULL`.
#' @noRd
is_censored <- function(response) {
  length(response$expressions) == 2
}

#' @param response List from [bind_expressions()].
#' @noRd
status_of <- function(response) {
  list(expressions = response$expressions[2], env = response$env)
}

#' @param response List from [bind_expressions()].
#' @param data Data frame, with all its rows.
#' @noRd
check_times <- function(response, data) {
  times <- evaluate_one(response, data)
  what <- name_role("follow-up time", response)
  kind <- column_kind(times)
  if (kind %in% c("Date", "POSIXct")) {
    cr_abort("The ", what, " is a date. Give the time since the decision to treat, as in Surv(end - start, status).")
  }
  if (kind %in% c("text", "TRUE or FALSE")) {
    cr_abort("The ", what, " holds ", kind, ". It must be numbers or a difftime, and come first in Surv(time, status).")
  }
  negative <- which(as.double(times) < 0)
  if (length(negative) > 0) {
    cr_abort("The ", what, " is negative in ", name_rows(negative), ". Correct the times, or set them to NA.")
  }
}

#' Fix how the status is coded, and where the horizon lies
#'
#' @param spec List, with the treatment's coding.
#' @param cohort List from [read_cohort()].
#' @noRd
with_follow_up <- function(spec, cohort) {
  status <- status_of(spec$response)
  labels <- cohort$labels[[as_text(status$expressions[[1]])]]
  spec$codings$status <- status_coding(evaluate_one(status, cohort$data), status, labels, spec$horizon)
  time <- settled_horizon(spec, coded_follow_up(spec, cohort$data), coded_treatment(spec, cohort$data))
  spec$horizon <- list(time = time, measure = spec$horizon$measure)
  spec$codings$outcome <- if (spec$horizon$measure != "rmst") list(keys = c(0, 1))
  spec
}

#' The status's values in the order censored, the cause of interest, any others
#'
#' @param values Vector without missing values.
#' @param status List from [status_of()].
#' @param labels Named numeric vector of value labels, or `NULL`.
#' @param horizon `cr_horizon`, or `NULL`.
#' @return List of `keys` (see [binary_key()]) and how each is `shown`.
#' @noRd
status_coding <- function(values, status, labels, horizon) {
  what <- name_role("status", status)
  written <- status_values(values, what, several = !is.null(horizon$cause))
  shown <- as.character(written)
  labelled <- written %in% labels
  shown[labelled] <- names(labels)[match(written[labelled], labels)]
  check_censoring_first(shown, what)
  if (is.name(status$expressions[[1]]) && grepl("^(is_?)?(alive|survived|censored)$", tolower(labels_of(status)))) {
    cr_warn("In the ", what, ", ", shown[2], " counts as the event. If it means no event, turn it round.")
  }
  events <- seq_along(written)[-1]
  first <- if (identical(horizon$measure, "risk")) chosen_cause(horizon$cause, written, shown, what)
  order <- c(1, union(first, events))
  list(keys = binary_key(written)[order], shown = shown[order])
}

#' Every value that the status may take, with censoring first
#'
#' @param values Vector.
#' @param what String.
#' @param several Logical. Whether whole numbers may be causes.
#' @noRd
status_values <- function(values, what, several) {
  seen <- if (is.factor(values)) levels(values) else sort(unique(values))
  keys <- unique(binary_key(seen))
  if (is.factor(values) && length(keys) %in% 2:21) {
    return(seen[!duplicated(binary_key(seen))])
  }
  if (is.logical(values)) {
    return(c(FALSE, TRUE))
  }
  usual <- list(0:1, 1:2, if (several && length(seen) <= 21) seq_along(seen) - 1)
  if (is.character(values)) usual <- list(c("no", "yes"), c("n", "y"), c("false", "true"), c("0", "1"))
  Find(function(own) !is.factor(values) && all(keys %in% own), usual) %||% cr_abort(
    "The ", what, " has the ", if (length(seen) == 1) "one value " else "values ", enumerate(seen),
    ". It must be 0 and 1, 1 and 2, or logical, as in status == ", as_text(utils::tail(seen, 1)),
    ". For competing causes, of which there may be 20, make it a factor whose first level means censored."
  )
}

#' @param shown Character vector of the status's values, in order.
#' @param what String.
#' @noRd
check_censoring_first <- function(shown, what) {
  lost <- grepl("^(cens|lost|no event|none$)", tolower(shown))
  if (sense_of_words(shown[1]) < 0 || tolower(shown[1]) %in% c("yes", "true", "event") || !lost[1] && any(lost)) {
    cr_abort(
      "In the ", what, ", \"", shown[1], "\" comes first and so would mean censored, while ",
      enumerate(shown[-1], "\""), " would be the event. Make it a factor whose first level alone means censored."
    )
  }
}

#' @param cause One value, or `NULL`.
#' @param written,shown Vectors of the status's values, and their labels.
#' @param what String.
#' @return Integer. The cause's position.
#' @noRd
chosen_cause <- function(cause, written, shown, what) {
  choices <- paste0("Its causes are ", enumerate(shown[-1], "\"", 20), ", and \"", shown[1], "\" means censored.")
  if (is.null(cause)) {
    if (length(written) > 2) cr_abort("The ", what, " has several causes, so cr_horizon() needs a `cause`. ", choices)
    return(2)
  }
  names <- tolower(c(shown[-1], written[-1], binary_key(written[-1])))
  found <- which(names %in% tolower(c(as.character(cause), binary_key(cause))))[1]
  if (is.na(found)) {
    cr_abort("The `cause` \"", as.character(cause), "\" is not a cause in the ", what, ". ", choices)
  }
  2 + (found - 1) %% (length(written) - 1)
}

#' @param spec List, with its codings.
#' @param data Data frame.
#' @return List of the times as `outcome`, and the `cause` that ended each: 0 for censoring.
#' @noRd
coded_follow_up <- function(spec, data) {
  status <- status_of(spec$response)
  list(
    outcome = as_amounts(evaluate_one(spec$response, data), spec$outcome_units),
    cause = apply_coding(evaluate_one(status, data), spec$codings$status, name_role("status", status))
  )
}
