# The ward's simulator beside simmer, if that is installed, and what a ward adds to the default cr_optimal().
# Usage, from the repository's root: Rscript bench/ward-speed.R
library(clusterregimes)
seconds <- function(code) system.time(suppressMessages(code))[["elapsed"]]

# One surge of 30 days in 20 beds. The less ill are admitted only if more than 3 beds are free.
rates <- 3 + 9 * dnorm(1:30, 12, 5) / dnorm(0, 0, 5)
stays <- qlnorm(ppoints(200), 1, 0.8)
law <- data.frame(ill = rep(0:1, each = 200), stay = c(stays, 2 * stays), prob = 1 / 400, mu0 = 0)
law$mu1 <- 1
ours <- function() cr_exact(law, cr_admit(reserve = ~ 3 * (1 - ill)), cr_beds(20, ~ stay, rates))
print(tidy(ours())[c("treated", "occupancy", "mc.error")])

# A surge so long that the simulator stops at its least: 10 of them, after one that it discards.
long <- rep(rates, 5000)
many <- function() cr_exact(law, cr_admit(reserve = ~ 3 * (1 - ill)), cr_beds(20, ~ stay, long))
stopifnot(tidy(many())$mc.error < 3e-4)
our_pace <- 11 * sum(long) / median(replicate(3, seconds(many())))
cat(sprintf("clusterregimes: %.3g arrivals a second\n", our_pace))

if (requireNamespace("simmer", quietly = TRUE)) {
  set.seed(1)
  surges <- 600
  # Surges follow one another with a gap in which the ward empties. Arrivals and stays are drawn beforehand.
  counts <- rpois(30 * surges, rates)
  day <- rep(seq_along(counts) - 1, counts)
  people <- law[sample(400, sum(counts), TRUE), c("ill", "stay")]
  people$time <- sort(day + 100 * (day %/% 30) + runif(length(day)))
  ward <- simmer::simmer()
  turn_away <- function() simmer::get_server_count(ward, "bed") >= 20 - 3 * (1 - simmer::get_attribute(ward, "ill"))
  path <- simmer::leave(simmer::trajectory(), function() as.numeric(turn_away()))
  path <- simmer::release(simmer::timeout_from_attribute(simmer::seize(path, "bed"), "stay"), "bed")
  simmer::add_resource(ward, "bed", 20, queue_size = 0, mon = FALSE)
  simmer::add_dataframe(ward, "patient", path, people, time = "absolute", col_attributes = c("ill", "stay"))
  their_pace <- nrow(people) / seconds(simmer::run(ward))
  seen <- simmer::get_mon_arrivals(ward)
  admitted <- tapply(seen$finished, seen$start_time %/% 130, sum) / sum(rates)
  cat(sprintf(
    "simmer: %.4f treated (error %.4f), %.3g arrivals a second, so %.0f times fewer\n", mean(admitted),
    sd(admitted) / sqrt(surges), their_pace, our_pace / their_pace
  ))
}

for (wards in c(100, 1000)) {
  patients <- cr_simulate(wards, stay = TRUE, seed = 1)
  learn <- function(...) cr_optimal(survived ~ age + sofa + sepsis, "icu", patients, ...)
  beds <- function(...) cr_beds(1:20, stay ~ age + sofa + sepsis, ...)
  times <- apply(replicate(3, c(
    plain = seconds(learn()), singly = seconds(learn(capacity = beds(4))),
    surge = seconds(learn(capacity = beds(rates))), rounds = seconds(learn(capacity = beds(), cluster_size = 4))
  )), 1, median)
  cat(nrow(patients), "rows:", round(times[1], 1), "s without a ward. With 20 sizes, times as long:\n")
  print(round(times[-1] / times[1], 1))
}
