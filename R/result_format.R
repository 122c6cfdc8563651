# Models, their parts and results are plain lists that record the format they were made in. A change
# of layout raises this number, and R/result_migration.R then reads the older ones.
current_format <- 3L

new_part <- function(fields, class) {
  fields$format <- current_format
  class(fields) <- c(class, "hact_part")
  fields
}

check_format <- function(fields, name) {
  if (!isTRUE(.subset2(fields, "format") %in% seq_len(current_format))) {
    abort_input(
      "`{name}` was saved in format {describe(fields[['format']])},",
      "but this version of hact reads formats up to {current_format}.",
      hint = "Update hact."
    )
  }
  fields
}

check_part <- function(x, name, class, makers) {
  check_given(x, name)
  if (!inherits(x, class)) abort_input("`{name}` must come from {makers}, but is {describe(x)}.")
  check_format(x, name)
}

#' @export
print.hact_part <- function(x, ...) {
  writeLines(format(x, ...))
  invisible(x)
}

format_values <- function(values) {
  values <- Filter(Negate(is.null), values)
  shown <- vapply(values, function(x) if (is.numeric(x)) toString(num(x)) else describe(x), "")
  toString(paste(names(values), "=", shown))
}
