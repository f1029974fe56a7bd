# A brute-force oracle. A regime is written as a function from an ordered cluster to every
# assignment that it may make: a matrix with a column for each person, and then the chance.

permutations <- function(n) {
  grid <- as.matrix(expand.grid(rep(list(seq_len(n)), n)))
  grid[apply(grid, 1, anyDuplicated) == 0, , drop = FALSE]
}

patterns <- function(n) {
  unname(as.matrix(expand.grid(rep(list(0:1), n))))
}

pattern_chances <- function(chance) {
  apply(patterns(length(chance)), 1, function(yes) prod(ifelse(yes == 1, chance, 1 - chance)))
}

scaled_ways <- function(ways, chance) {
  ways[, ncol(ways)] <- ways[, ncol(ways)] * chance
  ways
}

# Every tie-break and every pattern of acceptance.
queue_ways <- function(score, k, accept = rep(1, length(score))) {
  lots <- permutations(length(score))
  answers <- patterns(length(score))
  chances <- pattern_chances(accept)
  do.call(rbind, lapply(which(chances > 0), function(a) {
    t(apply(lots, 1, function(lot) {
      takers <- Filter(function(i) answers[a, i] == 1, order(-score, lot))
      c(seq_along(score) %in% utils::head(takers, k), chances[a] / nrow(lots))
    }))
  }))
}

# With two groups, the first's share of the units is rounded up or down and the second gets the rest.
rounded_ways <- function(first, expected, k) {
  treated <- patterns(length(first))
  in_first <- as.vector(treated %*% first)
  chance <- (rowSums(treated) == k) * pmax(0, 1 - abs(in_first - expected))
  alike <- choose(sum(first), in_first) * pmax(1, choose(sum(!first), k - in_first))
  cbind(treated, chance / alike)[chance > 0, , drop = FALSE]
}

# Neighbours share a ward.
side_by_side <- function(left, right) {
  pairs <- expand.grid(l = seq_len(nrow(left)), r = seq_len(nrow(right)))
  cbind(
    left[pairs$l, -ncol(left), drop = FALSE], right[pairs$r, -ncol(right), drop = FALSE],
    left[pairs$l, ncol(left)] * right[pairs$r, ncol(right)]
  )
}

# The chances of treatment, the distribution of the count and the mean of h, for one cluster.
oracle_given <- function(people, ways, h) {
  n <- nrow(people)
  merged <- rowsum(ways[, n + 1], as.vector(ways[, seq_len(n), drop = FALSE] %*% 2^(seq_len(n) - 1)))
  outcomes <- patterns(n)
  result <- list(chances = numeric(n), counts = numeric(n + 1), h = 0)
  for (w in seq_along(merged)) {
    treated <- outcomes[as.numeric(rownames(merged)[w]) + 1, ]
    chance <- merged[w] * pattern_chances(ifelse(treated == 1, people$mu1, people$mu0))
    result$chances <- result$chances + merged[w] * treated
    result$counts <- result$counts + as.vector(tapply(chance, rowSums(outcomes), sum))
    result$h <- result$h + sum(chance * apply(outcomes, 1, h, treated, people))
  }
  result
}

oracle <- function(law, n, regime, h) {
  clusters <- as.matrix(expand.grid(rep(list(seq_len(nrow(law))), n)))
  total <- list(treated = 0, counts = 0, h = 0)
  for (row in seq_len(nrow(clusters))) {
    people <- law[clusters[row, ], ]
    given <- oracle_given(people, regime(people), h)
    parts <- list(mean(given$chances), given$counts, given$h)
    total <- Map(function(sum, part) sum + prod(people$prob) * part, total, parts)
  }
  total
}
