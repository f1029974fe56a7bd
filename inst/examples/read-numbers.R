# Reads numeric columns from a delimited file, also after a spreadsheet has saved it again.

read_numbers <- function(path, columns) {
  lines <- read_text(path)
  header <- grep(columns[1], lines, ignore.case = TRUE)[1]
  if (is.na(header)) {
    stop(path, " has no column ", columns[1], ".", call. = FALSE)
  }
  separators <- c(",", ";", "\t", "|")
  separator <- separators[which.max(lengths(strsplit(rep(lines[header], 4), separators, fixed = TRUE)))]
  lines <- lines[header:length(lines)]
  lines <- lines[grepl("[[:alnum:]]", lines)]
  table <- utils::read.table(
    text = lines, header = TRUE, sep = separator, quote = "\"", comment.char = "",
    colClasses = "character", check.names = FALSE, row.names = NULL
  )
  trim <- function(text) trimws(text, whitespace = "[\\h\\v]")
  names(table) <- gsub(" ", "_", tolower(trim(names(table))))
  if (names(table)[1] == "row.names" || !all(columns %in% names(table))) {
    stop(path, " must have a field for each heading, and the columns ", toString(columns), ".", call. = FALSE)
  }
  as.data.frame(Map(function(text, column) {
    text <- trim(text)
    numbers <- suppressWarnings(as.numeric(if (separator == ",") text else chartr(",", ".", text)))
    bad <- which(is.na(numbers) & !is.na(text) & nzchar(text))[1]
    if (!is.na(bad)) {
      stop("Row ", bad, " of ", column, " is \"", text[bad], "\", which is not a number.", call. = FALSE)
    }
    numbers
  }, table[columns], columns))
}

read_text <- function(path) {
  bytes <- readBin(path, "raw", file.size(path))
  zeros <- which(utils::head(bytes, 200) == 0)
  # Only ASCII matters here, so any single-byte encoding may be read as Latin-1.
  encoding <- if (length(zeros) > 0) {
    if (mean(zeros %% 2) > 0.5) "UTF-16BE" else "UTF-16LE"
  } else if (validUTF8(rawToChar(bytes))) {
    "UTF-8"
  } else {
    "latin1"
  }
  strsplit(sub("^\ufeff", "", iconv(list(bytes), encoding, "UTF-8")), "\r\n|\r|\n")[[1]]
}
