holds <- function(object, text) length(grepRaw(text, serialize(object, NULL), fixed = TRUE)) > 0

test_that("regimes made in a loop each keep their own values, and print them", {
  stated <- ruled <- grouped <- list()
  settings <- new.env()
  for (least in c(2, 5, 8)) {
    settings$least <- least
    stated[[paste(least)]] <- cr_priority(~ sofa, eligible = ~ sofa >= settings$least)
    ruled[[paste(least)]] <- cr_rule(function(people, capacity) people$sofa >= least)
    grouped[[paste(least)]] <- cr_adaptive(~ sofa >= least, function(counts, capacity) seq_along(counts))
  }
  fit <- fit_with(regime = stated, capacity = 1)
  expect_equal(as.data.frame(fit)$treated, colMeans(outer(patients$sofa, c(2, 5, 8), ">=")))
  expect_match(printed(fit), "2: Priority.*Here settings.least = 2[.] 5: ")
  tonight <- data.frame(sofa = c(1, 3, 6, 9))
  expect_equal(unname(sapply(ruled, function(rule) sum(cr_allocate(rule, tonight, 4)$treated))), 3:1)
  expect_equal(unname(sapply(grouped, function(rule) cr_allocate(rule, tonight, 1)$probability[4])), 1 / 3:1)
  bare <- list()
  for (least in c(2, 5)) bare[[paste(least)]] <- ~ sofa >= least
  expect_match(warnings_of(fit_with(regime = bare)), "\"2\" and \"5\" are one formula")
  expect_match(printed(ruled[[2]]), "Here least = 5[.]")
  expect_match(printed(cr_mixture(grouped)), "least = 2.*least = 5.*least = 8")
})

test_that("a column outranks a captured value, and a value may be defined after its regime", {
  sofa <- 3
  regime <- cr_priority(~ sofa, eligible = ~ age < oldest)
  oldest <- 70
  fit <- fit_with(regime = list(rule = regime))
  expect_equal(coef(fit), coef(fit_with(regime = list(rule = cr_priority(~ sofa, ~ age < 70)))))
  expect_match(printed(fit), "Here oldest = 70[.]")
})

test_that("a saved rule needs nothing from the session that made it, and nothing there can change it", {
  path <- withr::local_tempfile()
  made <- in_fresh_r(function(path) {
    evalq(envir = globalenv(), {
      cutoff <- 5
      above <- function(x, limit = cutoff) x >= limit
      severe <- function(x) do.call("above", list(x))
      predict.line <- function(object, newx) drop(cbind(1, as.matrix(newx)) %*% object)
      line <- function(x, y, newx) predict(structure(coef(lm(y ~ ., x)), class = "line"), newx)
      fit <- suppressMessages(cr_optimal(
        survived ~ pmin(age, 70) + severe(sofa), "icu", simulated_icu, repeats = 1,
        learner = list(outcome = "glm", propensity = "glm", effect = line)
      ))
    })
    saveRDS(globalenv()$fit, path)
    predict(globalenv()$fit, simulated_icu[1:9, ])
  }, path)
  opened <- in_fresh_r(function(path) {
    list2env(list(cutoff = 2, above = function(...) stop("masked"), pmin = pmax), globalenv())
    predict(readRDS(path), simulated_icu[1:9, ])
  }, path)
  expect_identical(opened, made)
  # lm() is referred to, and not copied.
  expect_false(holds(readRDS(path), "singular.ok"))
})

test_that("a fit holds nothing from the frame of its helpers, learners and rules", {
  make <- function(...) {
    people <- changed(name = factor(paste0("person", 1:800)))
    settings <- list(power = 2, secret = "person599")
    raise <- function(x, times = settings$power) if (times == 0) 1 else x * raise(x, times - 1)
    learner <- function(x, y, newx) {
      people <- cbind(x, y = y)
      predict(lm(y ~ ., people, ...), newx)
    }
    earlier <- glm(survived ~ age, binomial, patients)
    risk <- Vectorize(function(age) predict(earlier, data.frame(age)))
    first <- cr_rule(function(people, capacity) seq_len(capacity))
    quietly(list(
      cr_gformula(survived ~ raise(age) + sofa, "icu", people, ~ risk(age), estimator = "aipw", keep_data = FALSE),
      cr_optimal(age ~ sofa, sepsis ~ 1, people, learner = learner, id = ~ name, repeats = 1, keep_data = FALSE),
      cr_gformula(survived ~ sofa, "icu", people, cr_mixture(list(first)), 1, 2, bootstrap = 0, keep_data = FALSE)
    ))
  }
  fits <- make(singular.ok = TRUE)
  for (fit in fits) expect_false(holds(fit, "person599"))
  expect_length(predict(fits[[2]], patients), 800)
})

test_that("a function that keeps a tally still does while it is fitted", {
  calls <- c(learner = 0, rule = 0)
  learner <- function(x, y, newx) {
    calls["learner"] <<- calls["learner"] + 1
    rep(mean(y), nrow(newx))
  }
  rule <- cr_rule(function(people, capacity) {
    calls["rule"] <<- calls["rule"] + 1
    1
  })
  fit_with(learner = learner, folds = 1)
  cr_exact(law_a, rule, 1, 2)
  expect_equal(calls, c(learner = 3, rule = 9))
})
