# How far the default estimates move with the seed on three small real data sets, and how long they take.
# Usage, from the repository's root: Rscript bench/seeds.R [seeds]. It needs survival and MatchIt.
library(clusterregimes)
seeds <- seq_len(as.integer(c(commandArgs(TRUE), 20)[1]))

utils::data("lalonde", package = "MatchIt")
colon <- subset(survival::colon, etype == 2 & (status == 1 | time >= 1826))
studies <- list(
  rotterdam = list(
    dtime >= 1826 ~ age + meno + size + grade + log(nodes) + log1p(pgr) + log1p(er) + year, "chemo",
    subset(survival::rotterdam, nodes > 0 & age <= 55 & (death == 1 | dtime >= 1826))
  ),
  lalonde = list(re78 ~ age + educ + race + married + nodegree + re74 + re75, "treat", lalonde),
  colon = list(
    time >= 1826 ~ age + sex + obstruct + perfor + adhere + node4 + extent + surg, "both",
    transform(colon, both = rx == "Lev+5FU")
  )
)

cat("Over the 21 capacities: the largest standard deviation over seeds, and range, in standard errors.\n")
for (name in names(studies)) {
  errors <- list()
  for (estimator in c("cr_optimal", "cr_online")) {
    seconds <- numeric()
    tables <- lapply(seeds, function(seed) {
      seconds[seed] <<- system.time(
        fit <- suppressMessages(suppressWarnings(do.call(estimator, c(studies[[name]], seed = seed))))
      )[["elapsed"]]
      as.data.frame(fit)
    })
    estimates <- sapply(tables, `[[`, "estimate")
    errors[[estimator]] <- error <- rowMeans(sapply(tables, `[[`, "std.error"))
    cat(sprintf(
      "%-10s %-11s sd %.2f  range %.2f  %.1f s  at capacity 0: %.4g (%.2g)\n", name, estimator,
      max(apply(estimates, 1, sd) / error), max(apply(estimates, 1, function(own) diff(range(own))) / error),
      median(seconds), mean(estimates[1, ]), error[1]
    ))
  }
  ratio <- max(errors$cr_online / errors$cr_optimal)
  cat(sprintf("%-10s online error over cr_optimal()'s: at most %.2f\n", name, ratio))
}
