clean <- values_of()
yes_no <- function(values) ifelse(values == 1, c("Yes", " yes", "YES "), c("No", "no ", "NO\u00a0"))

test_that("tibbles, grouped tibbles and data.tables are data frames", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("data.table")
  for (data in list(dplyr::as_tibble(patients), dplyr::group_by(patients, ward), data.table::as.data.table(patients))) {
    expect_identical(values_of(data = data), clean)
    expect_identical(cr_allocate(~ sofa, data, 5, seed = 1), cr_allocate(~ sofa, patients, 5, seed = 1))
  }
})

test_that("Stata and SPSS files give the results of clean data", {
  skip_if_not_installed("haven")
  labelled <- changed(
    icu = haven::labelled(2 - icu, c(Yes = 1, No = 2)),
    survived = haven::labelled(survived + 0, c(Dead = 0, Alive = 1)),
    band = haven::labelled(c(10, 20, 70)[band], c(Low = 10, Middle = 20, High = 70)),
    age = haven::labelled(age + 0, c("Ninety or over" = 90))
  )
  model <- survived ~ icu * band + age
  expected <- values_of(formula = model, regime = ~ band)
  stata <- withr::local_tempfile(fileext = ".dta")
  haven::write_dta(labelled, stata)
  fit <- fit_with(formula = model, regime = ~ band, data = haven::read_dta(stata))
  expect_equal(as.data.frame(fit)[names(expected)], expected)
  expect_match(printed(fit), "survived = Alive.*Treated: icu = Yes")
  labelled$age <- haven::labelled_spss(replace(patients$age + 0, 1:3, 999), c(Unknown = 999), na_values = 999)
  spss <- withr::local_tempfile(fileext = ".sav")
  haven::write_sav(labelled, spss)
  expect_equal(
    quietly(values_of(formula = model, regime = ~ band, data = haven::read_sav(spss, user_na = TRUE))),
    values_of(formula = model, regime = ~ band, data = patients[-(1:3), ])
  )
})

test_that("the treatment and outcome may be coded in any usual way", {
  codings <- list(
    "TRUE" = as.logical, "2" = function(x) x + 1, "bed" = function(x) factor(x, 0:2, c("ward", "bed", "unused")),
    "[Yy][Ee][Ss]" = yes_no, "[Yy][Ee][Ss]" = function(x) factor(yes_no(x)),
    "treated" = function(x) c("untreated", "treated")[x + 1]
  )
  pooled <- values_of(formula = survived ~ icu * sofa + age)
  for (j in seq_along(codings)) {
    data <- changed(icu = codings[[j]](icu), survived = codings[[j]](survived))
    expect_equal(expect_silent(values_of(data = data)), clean)
    expect_equal(values_of(data = data, formula = survived ~ icu * sofa + age), pooled)
    expect_match(printed(fit_with(data = data)), sprintf("survived = %1$s.*icu = %1$s", names(codings)[j]))
  }
})

test_that("a coding that may be backwards draws a warning", {
  expect_match(warnings_of(fit_with(data = changed(icu = c("ward", "icu")[icu + 1]))), "\"ward\" counts as 1")
  expect_match(warnings_of(fit_with(data = changed(icu = factor(icu, 1:0, c("Yes", "No"))))), "\"No\" counts as 1")
})

test_that("column names may have spaces or accents, or be our own argument names", {
  skip_if_not(l10n_info()[["UTF-8"]])
  choices <- list(
    c("alive at 90 days", "ICU bed?", "\u00e2ge", "\u91cd\u75c7\u5ea6", "sepsis (0/1)"),
    c("data", "treatment", "weights", "capacity", "id"), c("formula", "outcome", "env", ".v2.", "prob")
  )
  for (names in choices) {
    data <- setNames(patients[c("survived", "icu", "age", "sofa", "sepsis")], names)
    score <- as.formula(call("~", as.name(names[4])))
    model <- as.formula(bquote(.(as.name(names[1])) ~ . - .(as.name(names[2]))))
    expect_equal(values_of(formula = model, treatment = names[2], data = data, regime = score), clean)
    best <- quietly(fit_with(using = cr_optimal, formula = model, treatment = names[2], data = data, regime = NULL))
    expect_equal(predict(best, data[5:1]), predict(quietly(fit_with(using = cr_optimal)), patients))
  }
})

test_that("dates and times work as covariates and as scores", {
  listed <- as.Date("2020-01-01") - patients$sofa
  for (dates in list(listed, as.POSIXct(listed), as.POSIXlt(listed))) {
    data <- changed(listed = dates, waited = as.difftime(sofa, units = "hours"))
    expect_equal(values_of(data = data, formula = survived ~ age + listed + sepsis, regime = ~ -listed), clean)
    expect_equal(values_of(data = data, formula = survived ~ age + waited + sepsis, regime = ~ waited), clean)
  }
  expect_equal(quietly(values_of(regime = ~ -band)), quietly(values_of(regime = ~ I(0 - as.numeric(band)))))
})

test_that("numbers or dates read as text do not become a factor", {
  commas <- format(patients$age + seq_len(800) / 1000, decimal.mark = ",")
  expect_refusal(fit_with(data = changed(age = commas)), "`age` holds numbers as text.*dec = ")
  expect_refusal(fit_with(data = changed(age = factor(commas))), "`age` holds numbers as text")
  expect_refusal(fit_with(data = changed(survived = commas)), "`survived` holds numbers as text")
  expect_refusal(fit_with(data = changed(score = factor(commas)), regime = ~ score), "`score` holds numbers as text")
  expect_refusal(fit_with(data = changed(age = format(as.Date("2020-01-01") + age))), "holds dates as text")
  expect_match(warnings_of(fit_with(data = changed(age = as.character(age)))), "as.numeric")
})

test_that("degenerate covariates change nothing", {
  data <- changed(constant = 7, lone = factor("a", c("a", "b")), word = "same", spare = factor(sepsis, 0:3))
  model <- survived ~ age + sofa + spare + constant + lone + word
  expect_equal(values_of(data = data, formula = model), clean)
  expect_equal(values_of(treatment = icu ~ icu + age + sofa + sepsis), clean)
  for (learner in c("gam", "boost", "stack")) {
    expected <- values_of(learner = learner)
    expect_equal(values_of(data = data, formula = model, learner = learner), expected, tolerance = 1e-6)
  }
})

test_that("the scale of a covariate or an outcome changes nothing", {
  scaled <- changed(age = 1e9 + age * 1e7, sepsis = sepsis * 1e-9)
  continuous <- changed(survived = age + icu * sofa + 10 * survived)
  for (learner in c("glm", "gam", "stack")) {
    expect_equal(values_of(data = scaled, learner = learner), values_of(learner = learner), tolerance = 1e-5)
    tiny <- values_of(data = changed(survived = survived * 1e-8, data = continuous), learner = learner)
    expect_equal(tiny * 1e8, values_of(data = continuous, learner = learner), tolerance = 1e-5)
  }
})

test_that("one covariate or none will do for every estimator and learner", {
  means <- tapply(patients$survived, patients$icu, mean)
  expected <- means[[1]] + c(0, 0.3, 1) * diff(means)[[1]]
  expect_equal(values_of(formula = survived ~ 1, regime = cr_lottery())$estimate, expected)
  for (using in list(cr_optimal, cr_online)) {
    for (learner in c("glm", "gam", "boost", "stack")) {
      for (model in c(survived ~ 1, survived ~ sofa)) {
        fit <- quietly(fit_with(using = using, formula = model, regime = NULL, learner = learner))
        expect_true(all(is.finite(confint(fit))))
      }
    }
  }
})

test_that("a level in one fold only is reported, and gives finite results", {
  data <- changed(site = replace(rep(c("a", "b", "c"), length.out = 800), 5, "lone"))
  for (learner in c("glm", "gam", "boost")) {
    model <- survived ~ sofa + site
    said <- warnings_of(values <- values_of(data = data, formula = model, learner = learner, folds = 4))
    expect_match(said, "unseen level for 1 row")
    expect_true(all(is.finite(unlist(values))))
  }
})

test_that("missing values in any role drop the row, and supplied predictions stay aligned", {
  whole <- changed(weight = 1 + sepsis, wanted = age > 30, score = sofa, site = as.character(ward %% 3))
  nuisance <- list(mu0 = plogis(2 - whole$sofa / 3), propensity = plogis(whole$sofa / 3 - 2))
  holed <- whole
  roles <- c("survived", "icu", "age", "weight", "wanted", "score", "ward")
  for (j in seq_along(roles)) holed[[roles[j]]][j] <- NA
  holed$site[8] <- " "
  holed$band[20] <- NA
  run <- function(data, nuisance, ...) {
    values_of(
      formula = survived ~ poly(age, 2) + site, data = data, regime = cr_priority(~ score, ~ wanted), id = ~ ward,
      weights = ~ weight, nuisance = nuisance, ...
    )
  }
  lacking <- list(mu0 = replace(nuisance$mu0, 9, NA), propensity = nuisance$propensity)
  said <- warnings_of(values <- run(holed, lacking))
  expect_equal(values, run(whole[-(1:9), ], lapply(nuisance, `[`, -(1:9))))
  for (role in c(roles, "site", "nuisance$mu0")) expect_match(said, paste0("`", role, "` (1)"), fixed = TRUE)
  expect_match(said, "Dropped 9 of 800")
  expect_refusal(run(holed, nuisance, na.action = na.fail), "Values are missing in `survived`")
  expect_refusal(fit_with(data = changed(age = NA_real_)), "No rows are left")
  expect_equal(nobs(quietly(fit_with(data = holed[-(1:2), ], formula = survived ~ sofa + is.na(age)))), 798)
})

test_that("a propensity of exactly 0 or 1 is trimmed, or refused if its weight is infinite", {
  agreeing <- list(propensity = replace(rep(0.35, 800), 1:10, patients$icu[1:10]))
  expect_true(all(is.finite(unlist(quietly(values_of(nuisance = agreeing, trim = 0))))))
  contrary <- list(propensity = replace(agreeing$propensity, 1, 1 - patients$icu[1]))
  expect_match(warnings_of(fit_with(nuisance = contrary)), "10 rows was trimmed")
  expect_refusal(fit_with(nuisance = contrary, trim = 0), "Set `trim` above 0")
})

test_that("no events in an arm or a fold give finite results", {
  rare <- list(changed(survived = survived * (1 - icu)), changed(survived = as.numeric(seq_along(age) == 3)))
  for (data in rare) {
    for (learner in c("glm", "gam", "stack")) {
      for (estimator in c("aipw", "tmle")) {
        fit <- quietly(fit_with(using = cr_optimal, data = data, learner = learner, estimator = estimator))
        expect_true(all(is.finite(confint(fit))))
      }
      expect_true(all(is.finite(confint(quietly(fit_with(using = cr_online, data = data, learner = learner))))))
    }
  }
  expect_within(quietly(values_of(data = rare[[1]], estimator = "plugin", bootstrap = 20))$estimate[3], 0, 1e-6)
})

test_that("when every effect is negative nobody is treated, and the plots still draw", {
  withr::local_pdf(NULL)
  fit <- quietly(fit_with(using = cr_optimal, data = changed(survived = survived - 5 * icu), regime = NULL))
  expect_equal(as.data.frame(fit)$treated, c(0, 0, 0))
  expect_equal(cr_allocate(fit, patients, 10)$probability, numeric(800))
  expect_silent(print(plot(fit, simultaneous = TRUE)))
  expect_silent(print(plot(fit, type = "effects", capacity = 0.3)))
})

test_that("when all scores tie the regime is a lottery", {
  expect_equal(values_of(regime = ~ I(0 * sofa)), values_of(regime = cr_lottery()))
})
