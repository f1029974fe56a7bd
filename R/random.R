# R's generator matters only inside a user's function. All other randomness is Java's.

random_state <- function() {
  globalenv()[[".Random.seed"]]
}

#' Run code under a seed, and restore R's random state
#'
#' @param seed Number.
#' @param code Expression, evaluated lazily.
#' @noRd
with_seed <- function(seed, code) {
  global <- globalenv()
  saved <- random_state()
  on.exit(
    if (is.null(saved)) {
      rm(list = intersect(".Random.seed", names(global)), envir = global)
    } else {
      global[[".Random.seed"]] <- saved
    }
  )
  set.seed(seed)
  code
}
