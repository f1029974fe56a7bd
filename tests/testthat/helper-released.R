# The exported functions and the registered methods of other packages' generics, each as "name(arguments)".
current_signatures <- function() {
  namespace <- asNamespace("clusterregimes")
  methods <- getNamespaceInfo(namespace, "S3methods")
  internal <- unlist(methods[, 1]) %in% ls(namespace)
  # One function may be registered for several classes.
  registered <- paste(unlist(methods[, 1]), unlist(methods[, 2]), sep = ".")
  names <- sort(c(getNamespaceExports(namespace), registered[!internal]), method = "radix")
  vapply(names, function(name) {
    found <- if (name %in% registered) methods[[match(name, registered), 3]] else name
    if (is.character(found)) found <- get0(found, namespace, inherits = FALSE)
    if (is.null(found)) found <- getExportedValue(namespace, name)
    paste0(name, "(", paste(names(formals(found)), collapse = ", "), ")")
  }, "", USE.NAMES = FALSE)
}

# The released signatures that some call could tell from the current ones.
broken_signatures <- function(released, current) {
  name <- function(signature) sub("[(].*", "", signature)
  arguments <- function(signature) strsplit(gsub(".*[(]|[)]", "", signature), ", ")[[1]]
  Filter(function(old) {
    new <- current[name(current) == name(old)]
    positional <- seq_len(match("...", c(arguments(old), "...")) - 1)
    length(new) != 1 || !all(arguments(old) %in% arguments(new)) ||
      !identical(arguments(old)[positional], arguments(new)[positional])
  }, released)
}
