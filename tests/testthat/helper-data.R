patients <- structure(simulated_icu[1:800, ], law = NULL)
adjusted <- survived ~ age + sofa + sepsis

law_a <- data.frame(severity = 3:1, prob = c(0.2, 0.3, 0.5), mu0 = c(0.3, 0.55, 0.8), mu1 = c(0.7, 0.7, 0.75))

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "cr_warning"), classes = "cr_message")
}

# A quick deterministic fit, of which any argument can be changed.
fit_with <- function(..., using = cr_gformula) {
  arguments <- list(
    formula = adjusted, treatment = "icu", data = patients, regime = list(rule = ~ sofa),
    capacity = c(0, 0.3, 1), estimator = "aipw", learner = "glm", seed = 1
  )
  changes <- list(...)
  if (is.null(changes$order) && (!identical(using, cr_gformula) || any(c("folds", "learner") %in% names(changes)))) {
    arguments$repeats <- if (isTRUE(changes$folds == 1)) 1 else 2
  }
  arguments[names(changes)] <- changes
  do.call(using, arguments)
}

values_of <- function(...) {
  as.data.frame(fit_with(...))[c("estimate", "std.error")]
}

changed <- function(..., data = patients) {
  columns <- eval(substitute(list(...)), data, parent.frame())
  data[names(columns)] <- columns
  data
}

expect_refusal <- function(code, pattern) {
  testthat::expect_error(quietly(code), pattern, class = "cr_error")
}

expect_within <- function(actual, expected, margin) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lt(max(abs(actual - expected)), margin)
}

warnings_of <- function(code) {
  found <- character()
  withCallingHandlers(suppressMessages(code), cr_warning = function(warning) {
    found <<- c(found, conditionMessage(warning))
    invokeRestart("muffleWarning")
  })
  paste(found, collapse = "\n")
}

printed <- function(object) {
  gsub("\\s+", " ", paste(utils::capture.output(print(object)), collapse = " "))
}

icu_file <- function() {
  path <- Sys.getenv("CLUSTERREGIMES_ICU_FILE", "../../../shared/data/icu_pseudo_data.csv")
  testthat::skip_if_not(file.exists(path), "The ICU file is absent. Set CLUSTERREGIMES_ICU_FILE.")
  path
}
