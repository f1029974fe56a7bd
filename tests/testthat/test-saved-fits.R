test_that("fits saved in every format version give the same answers in a new process", {
  files <- list.files(test_path("fixtures"), "^format-.*[.]rds$", full.names = TRUE)
  expect_true(paste0("format-", fit_with()$format, ".rds") %in% basename(files))
  for (file in normalizePath(files)) {
    answers <- in_fresh_r(function(file, helper) {
      source(helper)
      lapply(readRDS(file)$fits, saved_answers)
    }, file, normalizePath(test_path("helper-saved.R")))
    expect_equal(answers, readRDS(file)$answers, tolerance = 1e-6)
  }
})
