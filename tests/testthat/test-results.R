fit <- fit_with(
  regime = list(sickest = ~ band, cr_lottery()), formula = survived ~ band + age, cluster_size = 6, capacity = NULL
)

test_that("the table and the standard methods agree", {
  table <- as.data.frame(fit)
  expect_named(table, c(
    "regime", "cluster_size", "capacity", "estimate", "std.error", "conf.low", "conf.high", "treated", "threshold"
  ))
  expect_equal(table$regime, rep(c("sickest", "lottery"), each = 7))
  expect_equal(unname(coef(fit)), table$estimate)
  expect_equal(unname(sqrt(diag(vcov(fit)))), table$std.error)
  wald <- table$estimate[10] + qnorm(c(0.05, 0.95)) * table$std.error[10]
  expect_equal(unname(confint(fit, "lottery:2", 0.9)[1, ]), wald)
  expect_equal(nobs(fit), 800)
  expect_identical(generics::tidy(fit), table)
  expect_equal(generics::tidy(fit, conf.level = 0.5)$conf.low, unname(confint(fit, level = 0.5)[, 1]))
  expect_equal(generics::glance(fit)$observed, mean(patients$survived))
})

test_that("the print-out says who is treated, the event and the order", {
  expect_match(printed(fit), "Share with survived = 1 in a cluster of 6.*Treated: icu = 1.*high > middle > low")
  expect_match(printed(summary(fit)), "Observed practice")
  expect_match(printed(cr_priority(~ a + b, ~ c)), "highest a, then b; only if c")
  expect_match(printed(cr_diagnose(fit)), "effective_size")
  expect_match(printed(summary(cr_exact(law_a, ~ severity))), "known law")
})

test_that("a fit without replicates has no interval, and says so", {
  bare <- fit_with(estimator = "plugin", bootstrap = 0)
  expect_true(all(is.na(as.data.frame(bare)$conf.low)))
  expect_match(printed(bare), "Intervals: none")
  expect_refusal(confint(bare), "no intervals")
  expect_equal(cr_contrast(bare)$estimate, unname(diff(coef(bare))))
})

test_that("every plot draws without complaint, and has labelled axes", {
  withr::local_pdf(NULL)
  best <- quietly(fit_with(using = cr_optimal))
  counts <- cr_counts(fit, bootstrap = 20)
  plots <- list(
    plot(fit), plot(best, type = "effects", capacity = 0.3), plot(fit_with(capacity = 0.5)),
    plot(fit_with(estimator = "ipw", bootstrap = 0)), plot(cr_exact(law_a, ~ severity)), plot(counts),
    plot(counts[counts$capacity == 2, ]), plot(cr_counts(fit, tail = "at_least", bootstrap = 0)),
    plot(cr_contrast(fit)), plot(cr_diagnose(fit)), plot(cr_diagnose(fit), type = "unsupported")
  )
  for (plot in plots) {
    expect_silent(print(plot))
    expect_match(c(plot$labels$x, plot$labels$y), " ")
  }
})

test_that("a saved fit does not carry its formula's environment", {
  make <- function() {
    ballast <- numeric(1e6)
    cutoff <- length(ballast) / 2e4
    cr_gformula(survived ~ I(age > cutoff) + sofa, "icu", patients, ~ sofa, estimator = "aipw")
  }
  expect_lt(length(serialize(make(), NULL)), 1e5)
})

test_that("an unknown format version is refused", {
  fit$format <- 99L
  expect_refusal(print(fit), "format version 99")
})
