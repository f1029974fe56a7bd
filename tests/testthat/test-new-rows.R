served <- function(fit, people, units) cr_allocate(fit, people, units)$probability
learn <- function(formula, data = patients, ...) {
  quietly(fit_with(using = cr_optimal, formula = formula, data = data, regime = NULL, repeats = 1, ...))
}

test_that("a factor keeps its levels and their order inside any expression", {
  fit <- quietly(fit_with(
    data = changed(band = as.ordered(band)),
    regime = list(a = cr_priority(~ age, ~ band >= "middle"), b = ~ as.numeric(band))
  ))
  tonight <- data.frame(age = c(80, 70, 60), band = c("low", "middle", "high"))
  for (people in list(tonight, transform(tonight, band = factor(band)), transform(tonight, band = ordered(band)))) {
    expect_equal(cr_allocate(fit, people, 2, regime = "a")$probability, c(0, 1, 1))
    expect_equal(cr_allocate(fit, people, 1, regime = "b")$probability, c(0, 0, 1))
  }
  expect_refusal(cr_allocate(fit, transform(tonight, band = "top"), 1, regime = "a"), "\"top\" in rows 1, 2 and 3")
  worded <- quietly(fit_with(data = changed(band = as.character(band)), regime = ~ band == "high"))
  expect_refusal(served(worded, data.frame(band = c("low", "High")), 1), "\"High\" in row 2")
})

test_that("durations, times and units are converted to the fit's", {
  start <- as.POSIXct("2024-01-01", tz = "Europe/London")
  data <- changed(
    wait = as.difftime(age / 5, units = "hours"), came = start + 3600 * (age %% 24), seen = start + 86400 * 9
  )
  rule <- function(eligible, ...) quietly(fit_with(data = data, regime = cr_priority(~ sofa, eligible), ...))
  tonight <- data.frame(sofa = c(9, 5), wait = as.difftime(c(30, 480), units = "mins"))
  expect_equal(served(rule(~ wait > 6), tonight, 1), c(0, 1))
  expect_refusal(served(rule(~ wait > 6), transform(tonight, wait = c(30, 480)), 1), "held difftime in the fit")
  tonight$came <- as.POSIXct(c("2024-02-01 17:00", "2024-02-01 23:00"), tz = "Asia/Tokyo")
  expect_equal(served(rule(~ as.POSIXlt(came)$hour >= 12), tonight, 1), c(0, 1))
  # In the fit every difference is of days. Tonight R would take them in minutes.
  tonight$seen <- tonight$came + 60 * c(30, 60 * 24 * 9)
  expect_equal(served(rule(~ seen - came > 8), tonight, 1), c(0, 1))
  longest <- quietly(fit_with(data = data, regime = ~ wait, capacity = 0))
  expect_equal(as.data.frame(longest)$threshold, max(data$age) / 5)
  skip_if_not_installed("units")
  data$weight <- units::set_units(data$age, "kg")
  tonight$weight <- units::set_units(c(3000, 70000), "g")
  expect_equal(served(rule(~ as.numeric(weight) > 50), tonight, 1), c(0, 1))
  tonight$weight <- units::set_units(1:2, "m")
  expect_refusal(served(rule(~ as.numeric(weight) > 50), tonight, 1), "not in the fit's units")
})

test_that("a time without a zone keeps that of the session which fitted it", {
  came <- as.POSIXct("2024-01-01 00:00", tz = "UTC") + 3600 * (patients$age %% 24)
  attr(came, "tzone") <- NULL
  regime <- cr_priority(~ sofa, ~ format(came, "%H") >= "12")
  fit <- withr::with_timezone("UTC", quietly(fit_with(data = changed(came = came), regime = regime)))
  abroad <- withr::with_timezone("Asia/Tokyo", served(fit, changed(came = came), 800))
  expect_equal(abroad, as.numeric(patients$age %% 24 >= 12))
})

test_that("matrices are matched by name, and codes however they are stored", {
  data <- changed(labs = cbind(age = age, sofa = sofa), site = 100000L * (ward %% 3L + 1L))
  fit <- learn(survived ~ labs + factor(site), data)
  turned <- changed(labs = labs[, 2:1], site = as.double(site), data = data)
  expect_equal(predict(fit, turned), predict(fit, data))
  expect_refusal(predict(fit, changed(labs = unname(labs), data = data)), "had `age` and `sofa` in the fit")
  data$site <- sprintf("%03d", data$ward %% 3)
  fit <- learn(survived ~ site, data)
  expect_equal(predict(fit, data.frame(site = 0:2)), predict(fit, data.frame(site = c("000", "001", "002"))))
  skip_if_not_installed("haven")
  fit <- learn(survived ~ sepsis, changed(sepsis = haven::labelled(sepsis, c(No = 0L, Yes = 1L))))
  expect_refusal(predict(fit, data.frame(sepsis = haven::labelled(0:1, c(Yes = 0L, No = 1L)))), "codes \"No\" as 1")
})

test_that("a term that depends on the other rows is frozen or refused", {
  filled <- function(x) ifelse(is.na(x), stats::median(x, na.rm = TRUE), x)
  fourths <- function(x) cut(x, stats::quantile(x), include.lowest = TRUE, labels = FALSE)
  needs_many <- function(x) if (length(x) < 100) stop("too few") else x / sum(x)
  terms <- c("fourths(sofa)", "filled(age)", "needs_many(age)", "cut(age, 3)", "I(age - min(age))", "seq_along(age)")
  for (term in terms) {
    expect_refusal(predict(learn(reformulate(term, "survived")), patients[1:6, ]), "depends on the other rows")
  }
  for (term in c("exp(scale(age))", "as.numeric(factor(sofa))", "relevel(factor(sepsis), '1')", "poly(age, 2)[, 2]")) {
    fit <- learn(reformulate(term, "survived"))
    expect_equal(predict(fit, patients[3, ]), predict(fit, patients)[3])
  }
  stated <- fit_with(regime = cr_priority(~ sofa, ~ scale(age) > 0))
  expect_equal(served(stated, data.frame(sofa = 1:2, age = c(85, 90)), 2), c(1, 1))
  online <- quietly(fit_with(using = cr_online, regime = ~ I(age > mean(age))))
  expect_refusal(update(online, simulated_icu[801:900, ]), "depends on the other rows")
})

test_that("a person's score is the same whoever comes along, and however the columns are stored", {
  withr::local_seed(1)
  data <- changed(
    band = as.ordered(band), wait = as.difftime(runif(800, 1, 20), units = "hours"), flag = sepsis == 1,
    site = 100000L * (ward %% 3L + 1L), came = as.POSIXct("2024-01-01", tz = "America/New_York") + runif(800, 0, 1e6),
    labs = cbind(a = rnorm(800), b = runif(800))
  )
  terms <- c(
    "poly(age, 2)", "scale(sofa)", "I(band >= 'middle')", "as.numeric(band)", "log(as.numeric(wait))", "flag:age",
    "factor(site)", "as.numeric(format(came, '%H'))", "labs", "I(wait > 6)", "splines::ns(sofa, 2)"
  )
  forms <- list(
    band = list(as.character, function(x) factor(x, rev(levels(x)), ordered = TRUE), droplevels),
    wait = list(function(x) `units<-`(x, "mins"), function(x) `units<-`(x, "days")),
    flag = list(as.integer, as.double), site = list(as.double), age = list(as.double),
    came = list(function(x) structure(x, tzone = "Asia/Tokyo"), as.POSIXlt),
    labs = list(function(x) x[, 2:1, drop = FALSE])
  )
  for (learner in c("glm", "gam", "glm", "stack", "glm")) {
    path <- withr::local_tempfile()
    saveRDS(learn(reformulate(sample(terms, 6), "survived"), data, learner = learner, folds = 2), path)
    fit <- readRDS(path)
    everyone <- predict(fit, data)
    for (size in c(1, 2, 7, 60)) {
      rows <- sample(800, size, replace = TRUE)
      people <- data[rows, sample(names(data))]
      for (column in names(forms)) people[[column]] <- sample(forms[[column]], 1)[[1]](people[[column]])
      expect_equal(predict(fit, people), everyone[rows], tolerance = 1e-9)
      expect_equal(cr_allocate(fit, people, 3, seed = 1), cr_allocate(fit, data[rows, ], 3, seed = 1))
      expect_equal(served(fit, people, size), as.numeric(everyone[rows] > 0))
    }
  }
})

test_that("a fit that is another's regime still reads its columns in its own way", {
  hours <- changed(wait = as.difftime(age / 5, units = "hours"), band = as.ordered(band), data = simulated_icu)
  best <- learn(survived ~ cut(as.numeric(wait), c(0, 12, 24)) + I(band >= "middle"), hours[1:800, ])
  hours <- hours[801:2000, ]
  minutes <- changed(wait = `units<-`(wait, "mins"), band = factor(band, ordered = FALSE), data = hours)
  value <- function(data) quietly(fit_with(data = data, regime = best))
  expect_equal(coef(value(minutes)), coef(value(hours)))
  expect_equal(served(value(minutes), hours, 100), served(best, hours, 100))
})
