test_that("every released function keeps its arguments, and the order of those before the dots", {
  released <- readLines(test_path("fixtures", "released-functions.txt"))
  expect_gt(length(released), 30)
  expect_identical(broken_signatures(released, current_signatures()), character())
})

test_that("the guard tells a break from an addition", {
  old <- "f(a, b, ..., c, d)"
  for (new in c("g(a, b, ..., c, d)", "f(b, a, ..., c, d)", "f(a, b, ..., c)", "f(a, e, b, ..., c, d)",
                "f(a, ..., b, c, d)")) {
    expect_identical(broken_signatures(old, new), old)
  }
  expect_length(broken_signatures(old, "f(a, b, ..., d, e, c)"), 0)
})

test_that("the fixture of format 1 is the file that was released", {
  expect_identical(unname(tools::md5sum(test_path("fixtures", "format-1.rds"))), "b999d91ce935fc061f3c0c4b23f3083c")
})
