test_that("an outcome keeps its units, and results print them", {
  hours <- changed(stay = 48.5 + 6 * sofa - 10 * icu + sin(age))
  timed <- changed(stay = as.difftime(stay, units = "hours"), data = hours)
  model <- stay ~ age + sofa
  fit <- fit_with(formula = model, data = timed)
  expect_equal(coef(fit), coef(fit_with(formula = model, data = hours)))
  expect_match(c(printed(fit), printed(cr_contrast(fit))), "Mean of stay \\(hours\\)")
  expect_equal(plot(fit)$labels$y, "Stay (mean, hours)")
  online <- fit_with(using = cr_online, formula = model, data = timed[1:400, ])
  in_days <- changed(stay = `units<-`(stay, "days"), data = timed[401:800, ])
  expect_equal(coef(update(online, in_days)), coef(update(online, timed[401:800, ])))
  skip_if_not_installed("units")
  measured <- fit_with(formula = model, data = changed(stay = units::set_units(stay, "kg"), data = hours))
  expect_equal(coef(measured), coef(fit))
  expect_match(printed(measured), "Mean of stay \\(kg\\)")
})

test_that("operators in a role mean what they do in R, or are refused", {
  data <- changed(hospital = (ward - 1) %/% 4 + 1, unit = (ward - 1) %% 4 + 1)
  by_id <- function(id) values_of(data = data, id = id)
  expect_equal(by_id(~ hospital / unit), by_id(~ hospital))
  for (id in c(~ hospital:unit, ~ unit %in% hospital, ~ (hospital:unit) / age)) expect_equal(by_id(id), by_id(~ ward))
  expect_equal(by_id(~ 1), by_id(NULL))
  for (id in c(~ hospital * unit, ~ hospital + unit, ~ hospital - unit, ~ 1 | hospital)) {
    expect_refusal(by_id(id), "`id` is .* is ambiguous")
  }
  expect_refusal(by_id(~ hospital / unti), "no column `unti`")
  expect_equal(values_of(weights = ~ 1 / age), values_of(weights = ~ I(1 / age)))
  expect_refusal(fit_with(weights = ~ age:sofa), "`weights` is .* ambiguous")
  expect_refusal(fit_with(using = cr_online, order = ~ ward / age), "`order` is .* ambiguous")
  expect_refusal(cr_priority(~ sofa, eligible = ~ sepsis + adult), "`eligible` is .* ambiguous")
  people <- expand.grid(a = 1:2, b = 1:2)
  for (by in c(~ a * b, ~ a:b, ~ a / b)) {
    last_first <- cr_adaptive(by, function(counts, capacity) seq_along(counts))
    expect_equal(cr_allocate(last_first, people, 2)$probability, c(0, 1, 0, 1))
  }
  expect_refusal(cr_adaptive(~ a - b, identity), "ambiguous")
})

test_that("64-bit ids stay distinct", {
  skip_if_not_installed("bit64")
  data <- changed(long = bit64::as.integer64("9007199254740993000") + ward)
  expect_equal(values_of(data = data, id = ~ long), values_of(id = ~ ward))
  expect_equal(values_of(data = data, id = ~ factor(long)), values_of(id = ~ ward))
  expect_match(warnings_of(fit_with(data = changed(long = 2^60 + 100 * ward), id = ~ long)), "too long for R")
})

test_that("a binary outcome with a few other codes is refused, and a count is not", {
  coded <- function(code, values = patients$survived) changed(survived = replace(values, c(5, 50, 300), code))
  for (data in list(coded(9), coded(-99), coded(-1), coded(2), coded(c(7, 8, 9)), coded(9, patients$survived + 1))) {
    expect_refusal(fit_with(data = data), "looks binary, but for .* in rows 5, 50 and 300")
  }
  expect_refusal(fit_with(data = changed(survived = replace(survived, 1:300, c(88, -99)))), "but for -99 and 88")
  expect_refusal(fit_with(formula = I(1 - survived) ~ sofa, data = coded(9)), "but for -8")
  expect_match(printed(fit_with(formula = as.numeric(survived) ~ sofa, data = coded(9))), "Mean of")
  withr::local_seed(1)
  for (amount in list(rpois(800, 0.1), rpois(800, 0.7), sample(-1:1, 800, TRUE), sample(1:3, 800, TRUE))) {
    expect_match(printed(fit_with(data = changed(survived = amount))), "Mean of")
  }
})

test_that("counts with an offset, and cbind() outcomes, are told what to do", {
  data <- changed(falls = sofa %/% 2, days = age / 5, exposure = log(age / 5), before = sofa %/% 3)
  expect_refusal(fit_with(formula = falls ~ sofa + offset(log(days)), data = data), "Use the rate as the outcome")
  expect_refusal(fit_with(formula = falls ~ sofa + offset(exposure), data = data), "Use the rate as the outcome")
  expect_s3_class(fit_with(formula = falls ~ sofa + offset(before), data = data), "cr_fit")
  expect_refusal(fit_with(formula = cbind(survived, 1 - survived) ~ sofa), "make a row for each person")
})

test_that("text from a file may start with an accent, in any locale", {
  path <- withr::local_tempfile()
  lines <- with(patients, paste(survived, icu, sofa, c("Z\u00fcrich", "Bern")[2 - ward %% 2], sep = ","))
  writeLines(enc2utf8(c("survived,icu,sofa,city", lines)), path, useBytes = TRUE)
  odd <- changed(odd = ward %% 2)
  expected <- coef(fit_with(formula = survived ~ sofa + odd, data = odd, regime = list(a = ~ odd), capacity = 0.3))
  for (locale in c("C", Sys.getlocale("LC_CTYPE"))) {
    value <- in_fresh_r(function(path) {
      data <- utils::read.csv(path)
      first <- data$city[1]
      coef(cr_gformula(survived ~ sofa + city, "icu", data, list(a = ~ city == first), 0.3, estimator = "aipw"))
    }, path, options = list(env = c(LC_ALL = locale)))
    expect_equal(value, expected)
  }
  skip_if_not_installed("data.table")
  expect_s3_class(fit_with(formula = survived ~ sofa + city, data = data.table::fread(path)), "cr_fit")
})

test_that("levels that differ only by case or spaces are named", {
  said <- function(values) {
    warnings_of(fit_with(formula = survived ~ sofa + site, data = changed(site = rep_len(values, 800))))
  }
  expect_match(said(c("North", "north", "South")), "`site` has values that differ.*\"North\" and \"north\".*recode")
  expect_match(said(factor(c("St Ann", "St  Ann", "South"))), "\"St Ann\" and \"St  Ann\"")
  expect_match(said(c("north", "north ", "south")), "\"north\" and \"north \". They count as one")
  expect_identical(said(c("north", "south")), "")
})
