# The options with which the package starts a JVM. Renjin never comes here, as it runs in one already.

# The user's options stand. Without a heap size among them, the heap may grow to half the memory.
java_parameters <- function() {
  given <- as.character(getOption("java.parameters"))
  # Before version 1.0-13, loading rJava sets this option itself.
  if (identical(given, "-Xmx512m") && isNamespaceLoaded("rJava") && utils::packageVersion("rJava") < "1.0.13") {
    given <- character()
  }
  check_heap_sizes(given)
  set <- c(given, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  chosen <- function(pattern) any(grepl(pattern, set))
  c(
    # Not every Java knows the options below.
    "-XX:+IgnoreUnrecognizedVMOptions",
    if (!chosen("-Xmx|MaxRAM|MaxHeapSize")) "-XX:MaxRAMPercentage=50",
    # Java does not start if two collectors are named, and a file of options might name one.
    if (!chosen("-Xm|RAM|HeapSize|New|GC|Pages|Flags=|OptionsFile")) thrifty_heap(),
    if (!chosen("Tier|Compile")) early_compilation,
    if (cores_limited()) "-XX:ActiveProcessorCount=2", given
  )
}

#' If Java refuses to start, rJava may never return
#'
#' @param given Character vector of options.
#' @noRd
check_heap_sizes <- function(given) {
  wrong <- given[grepl("^-Xm[xsn]", given) & !grepl("^-Xm[xsn]([0-9]+[kKmMgGtT]|[0-9]{7,})$", given)]
  if (length(wrong) > 0) {
    cr_abort(
      "Java cannot read \"", wrong[1], "\" in options(java.parameters = ). Write a whole number and one letter, as in ",
      "\"-Xmx4g\" or \"-Xmx1500m\", and give each option as a string of its own."
    )
  }
}

# Arrays of numbers are cheap to collect, and memory that was never touched is dear. The serial collector reuses
# the same little memory, but would hold up many threads. On Linux the heap also asks for large pages.
thrifty_heap <- function() {
  pages <- "/sys/kernel/mm/transparent_hugepage/enabled"
  offered <- file.access(pages, 4) == 0 && any(grepl("[madvise]", readLines(pages, 1), fixed = TRUE))
  # On Linux, detectCores() starts a shell, which takes as long as a small fit.
  cores <- length(list.files("/sys/devices/system/cpu", "^cpu[0-9]+$"))
  cores <- max(2, if (cores > 0) cores else parallel::detectCores(), na.rm = TRUE)
  c(
    if (cores <= 8) c("-XX:+UseSerialGC", paste0("-Xmn", 24 * cores, "m"), "-XX:PretenureSizeThreshold=2m"),
    if (offered) "-XX:+UseTransparentHugePages"
  )
}

# By default Java compiles a long loop twice, once in mid-run and once for later calls, and meanwhile the other loops
# run slowly. These have it compile such a loop once and early, and pass over code that is busy only at the start.
early_compilation <- c(
  "-XX:Tier4BackEdgeThreshold=400000", "-XX:Tier4MinInvocationThreshold=20", "-XX:Tier4CompileThreshold=60000",
  "-XX:Tier3InvocationThreshold=1000", "-XX:Tier4InvocationThreshold=40000"
)
