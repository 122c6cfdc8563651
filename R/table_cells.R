# The names and cells of tables, as spreadsheets save them and `read.csv()` or readr returns them.

# Trimmed UTF-8 with plain dashes and spaces. A missing cell is empty.
plain_text <- function(x) {
  text <- as.character(x)
  text[is.na(text)] <- ""
  is_legacy <- !validUTF8(text)
  text[is_legacy] <- iconv(text[is_legacy], "CP1252", "UTF-8", sub = "?")
  Encoding(text) <- "UTF-8"
  text <- gsub("[\u2010-\u2015\u2212]", "-", gsub("[\u00a0\u2009\u202f]", " ", text))
  trimws(gsub("[\u200b\ufeff]", "", text))
}

# Without a byte-order mark, in any of the forms that `make.names()` gives one.
unmarked_names <- function(x) sub("^(X\\.U\\.FEFF\\.|X\\.{3}|\u00ef\\.\\.)", "", plain_text(x))

# Lower-case letters and digits, without the number that a reader adds to a repeated name.
plain_names <- function(x) {
  gsub("[^a-z0-9]", "", tolower(sub("\\.+[0-9]+$", "", unmarked_names(x))))
}

# What readers call a column with an empty header, such as the row names from `write.csv()`.
is_unnamed <- function(names) {
  grepl("^(X?\\.*|X\\.[0-9]+|X?\\.\\.\\.[0-9]+|Unnamed.+[0-9])$", unmarked_names(names))
}

is_blank <- function(column) {
  if (is.character(column) || is.factor(column)) plain_text(column) == "" else is.na(column)
}

# NA where a cell holds no number.
cell_numbers <- function(column) {
  if (is.numeric(column)) return(as.double(column))
  suppressWarnings(as.double(plain_text(column)))
}

is_whole <- function(x) all(x == round(x), na.rm = TRUE)

is_footnote <- function(column) {
  grepl("^([*#]+ +[a-z]|\\(?(sources?|notes?|quelle)\\b)", tolower(plain_text(column)))
}

describe_cell <- function(cell) {
  if (is_blank(cell)) "nothing" else describe(if (is.numeric(cell)) cell else plain_text(cell))
}

# Why a `cell` is no number, as a hint.
number_hint <- function(cell) {
  text <- plain_text(cell)
  if (grepl("%", text)) {
    "It is in percent. Remove the sign, and divide by 100."
  } else if (grepl("[$\u00a3\u20ac]", text)) {
    "It is in dollars or another currency. Remove the sign, and convert to the model's units."
  } else if (grepl("^-?[0-9.]*[0-9][, '][0-9]", text)) {
    "Read decimal commas with `dec = \",\"`, and remove any marks between thousands."
  } else if (grepl("^([.:-]+|#?n[./]?a\\.?|nan|null|)$", tolower(text))) {
    "Fill in that value, as `approx()` can."
  } else {
    "Remove flags from numbers, and skip the lines of notes when you read the file."
  }
}

# A hint if a `table` was read with the wrong separator, or from above a header that holds one of
# the names `wanted`.
misread_hint <- function(table, wanted) {
  tops <- lapply(table, function(column) plain_text(utils::head(column, 20)))
  cells <- unlist(strsplit(as.character(unlist(tops)), "[,;\t]"))
  has_separator <- function(top) mean(grepl(";|\t|\\||[0-9] +[0-9]|,.*[.,]", top)) > 0.5
  if (length(table) == 0) {
    "It has no columns. Check that the file is not empty."
  } else if (any(plain_names(cells) %in% wanted, grepl("^sep[=.]$", names(table)))) {
    "Its header is among its rows. Use `skip` to leave out the lines above the header."
  } else if (length(table) == 1 && isTRUE(has_separator(tops[[1]]))) {
    "Its columns were not split. Read the file with its own separator, as in `sep = \";\"`."
  }
}

# The place of the one column whose plain name matches `pattern`, or NA.
find_column <- function(table, pattern, name) {
  places <- grep(pattern, plain_names(names(table)))
  exact <- places[grepl(pattern, names(table)[places])]
  # Letter case tells some columns apart, as it does `lx` and `Lx`.
  if (length(exact) == 1 && all(tolower(names(table)[places]) == names(table)[exact])) return(exact)
  if (length(places) > 1) {
    abort_input(
      "`{name}` has several columns for one thing: {ticked(plain_text(names(table)[places]))}.",
      hint = "If tables stand side by side, as for men and women, pass the columns of one."
    )
  }
  places[1]
}

# The `rows` of a table's column as finite numbers.
column_numbers <- function(column, rows, label) {
  if (NCOL(column) > 1) abort_input("`{label}` must hold one number in each row.")
  numbers <- cell_numbers(column[rows])
  row <- rows[!is.finite(numbers)][1]
  if (!is.na(row)) {
    abort_input(
      "`{label}` must hold finite numbers, but has {describe_cell(column[row])} in row {row}.",
      hint = number_hint(column[row])
    )
  }
  numbers
}

# The rows that are not blank, a heading or a note. `keys` are NA where none could be read.
filled_rows <- function(keys, key_column, value_column, name) {
  has_value <- if (is.list(value_column)) {
    lengths(value_column) > 0
  } else {
    rowSums(matrix(!is.na(cell_numbers(value_column)), length(keys))) > 0
  }
  rows <- which(!is.na(keys) | (has_value & !is_footnote(key_column)))
  if (length(rows) == 0) abort_input("`{name}` has no row of numbers.")
  rows
}
