# The matrix that Java is sent, put together again from its slots.
sent_matrix <- function(design) {
  blocks <- list()
  for_each_block(design, function(height, vectors) {
    block <- matrix(0, height, length(design$assign))
    last <- rep(-1, height)
    for (k in seq_len(length(vectors) %/% 2)) {
      column <- rep_len(vectors[[2 * k]], height)
      rows <- which(column >= 0)
      stopifnot(column[rows] > last[rows])
      last[rows] <- column[rows]
      block[cbind(rows, column[rows] + 1)] <- rep_len(vectors[[2 * k + 1]], height)[rows]
    }
    blocks[[length(blocks) + 1]] <<- block
  })
  do.call(rbind, blocks)
}

design_of <- function(formula, data, arms = NULL) {
  new_design(bind_model(parse_terms(formula, data, "y"), environment(formula), data), data, character(), arms)
}

test_that("Java is sent what model.matrix() gives, for any mixture of terms", {
  set.seed(1)
  data <- data.frame(
    x = rnorm(40), z = rpois(40, 1), f = gl(3, 1, 40), g = sample(letters[1:4], 40, TRUE), flag = runif(40) < 0.5,
    single = "only", a = rep(0:1, 20)
  )
  variables <- c("x", "z", "f", "g", "flag", "single", "a", "poly(x, 2)", "C(factor(g), contr.poly, 2)")
  for (case in 1:300) {
    terms <- replicate(sample(4, 1), paste(sample(variables, sample(3, 1)), collapse = sample(c(":", "*"), 1)))
    formula <- reformulate(terms, "y", intercept = case %% 2 == 0)
    withr::with_options(list(contrasts = c(if (case %% 3 == 0) "contr.sum" else "contr.treatment", "contr.poly")), {
      design <- design_of(formula, data, if ("a" %in% all.vars(formula)) list(a = 0:1))
      expected <- expand_rows(design, seq_len(40 * design$copies))
      sent <- sent_matrix(design)
    })
    if (!isTRUE(all.equal(c(sent), c(expected), tolerance = 0))) break
  }
  expect_identical(c(sent), c(expected), info = deparse(formula))
})

test_that("blocks of rows join up within and between the arms", {
  set.seed(1)
  data <- data.frame(f = gl(3, 1, 5000), a = rbinom(5000, 1, 0.5))
  data$wide <- matrix(rnorm(5000 * 130), 5000)
  design <- design_of(y ~ wide + a * f, data, list(a = 0:1))
  expect_identical(c(sent_matrix(design)), c(expand_rows(design, 1:10000)))
})
