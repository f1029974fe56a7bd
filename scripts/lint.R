# Lints all the R code, and writes the help pages afresh in the copy of the package that is given.
lints <- lintr::lint_dir(".", pattern = "[.](R|Rmd)$")
print(lints)
suppressMessages(roxygen2::roxygenise(commandArgs(TRUE)[1]))
quit(status = as.integer(length(lints) > 0))
