# Spreads bootstrap replicates over the workers of the user's future plan. Each
# replicate has its own random stream, so the result is that of a local run.

# Forked workers cannot use the JVM. They share this machine's cores, so its threads do as well.
future_workers <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan("next"), c("uniprocess", "multicore"))) {
    return(0)
  }
  future::nbrOfWorkers()
}

#' @inheritParams run_study
#' @return Double vector of all the replicates, as Java encoded them.
#' @noRd
spread_replicates <- function(task, spec, cohort, options, execution) {
  # A scheduler reports unlimited workers, and each one repeats the main fit.
  chunks <- min(future_workers(), ceiling(options$bootstrap / 10), 100)
  edges <- round(seq(0, options$bootstrap, length.out = chunks + 1))
  bar <- progress_bar(execution$progress)
  on.exit(bar$close())
  needs <- user_globals(c(spec, options))
  in_context({
    futures <- lapply(seq_len(chunks), function(chunk) {
      options$first_replicate <- edges[chunk]
      options$bootstrap <- edges[chunk + 1] - edges[chunk]
      share <- list(task = task, spec = spec, cohort = cohort, options = options, threads = execution$threads)
      future::future(
        quote(do.call(.cr_run, .cr_share)),
        substitute = FALSE, globals = c(list(.cr_run = run_share, .cr_share = share), needs$globals),
        packages = c("clusterregimes", needs$packages), seed = NULL
      )
    })
    while (!all(done <- vapply(futures, future::resolved, TRUE))) {
      bar$show(mean(done))
      Sys.sleep(0.05)
    }
    unlist(lapply(futures, future::value))
  }, "A worker of the future plan failed or was lost, so the bootstrap is incomplete. Reset the plan and run again. ")
}

#' What one worker does
#'
#' @inheritParams run_study
#' @param threads Number. 0 gives the cores that the worker was allotted.
#' @noRd
run_share <- function(task, spec, cohort, options, threads) {
  execution <- list(threads = if (threads > 0) threads else unname(future::availableCores()), progress = FALSE)
  run_study(task, spec, cohort, options, execution)$encoded
}

#' The global objects and packages that the user's functions need
#'
#' @param parts List that may hold functions at any depth.
#' @noRd
user_globals <- function(parts) {
  if (is.function(parts)) {
    found <- future::getGlobalsAndPackages(quote(.cr_function), list2env(list(.cr_function = parts)))
    globals <- unclass(found$globals)
    return(list(globals = globals[names(globals) != ".cr_function"], packages = found$packages))
  }
  if (is.environment(parts) && !identical(parts, globalenv())) {
    parts <- as.list(parts)
  }
  found <- if (is.list(parts)) lapply(unname(parts), user_globals)
  globals <- do.call(c, lapply(found, `[[`, "globals"))
  list(globals = globals[!duplicated(names(globals))], packages = unique(unlist(lapply(found, `[[`, "packages"))))
}
