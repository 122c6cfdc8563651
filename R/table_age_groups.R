# Ages as tables print them: 25, "25 years", "1-4", "<1", "110+" or Eurostat's "Y_GE85".

# For each cell, the age `from` which it runs, NA if it is no age; the age `to` which a group runs
# as printed, Inf if it is open; and whether that age is plainly `outside` the group.
read_age_labels <- function(column) {
  from <- cell_numbers(column)
  text <- gsub("^y_?|\\b(aged?|old)\\b|(years?|yrs?|jahre?)\\b|[ _]", "", tolower(gsub(
    "\u2265", ">=", plain_text(column)
  )))
  number <- "([0-9]+\\.?[0-9]*)"
  part <- function(pattern, k) {
    pattern <- paste0("^(?:", pattern, ")$")
    ifelse(grepl(pattern, text, perl = TRUE), sub(pattern, k, text, perl = TRUE), NA)
  }
  group <- paste0("\\[?", number, "(?:-|to|bis)", number, "\\)?")
  more <- "(?:\\+|plus|(?:and|or|&)(?:over|older|above|more|up)|und(?:mehr|.lter))"
  open <- as.double(part(paste0(number, more, "|(?:>=|ge)", number), "\\1\\2"))
  under <- as.double(part(paste0("(?:<|lt|under|unter|lessthan)", number), "\\1"))
  starts <- list(from, part(number, "\\1"), part(group, "\\1"), open, 0 * under)
  ends <- list(part(group, "\\2"), open + Inf, under)
  first_known <- function(x) Reduce(function(a, b) ifelse(is.na(a), b, a), lapply(x, as.double))
  data.frame(from = first_known(starts), to = first_known(ends), outside = !is.na(under))
}

check_age_labels <- function(labels, column, rows, name) {
  row <- rows[!is.finite(labels$from)][1]
  if (!is.na(row)) {
    is_date <- grepl("^[0-9]+[-. ]+[A-Za-z]{3}$|^[A-Za-z]{3}[-. ]+[0-9]+$|[0-9]/", column[row])
    abort_input(
      "`{name}$age` must hold ages, but has {describe_cell(column[row])} in row {row}.",
      hint = if (is_date) {
        "A spreadsheet may have turned a group such as 1-4 into a date. Write its first age."
      } else {
        "Write ages as 25, \"25-29\" or \"110+\", and drop any row of totals."
      }
    )
  }
  if (are_years(labels$from)) {
    abort_input(
      "`{name}$age` starts at {num(min(labels$from))}, so it holds calendar years.",
      hint = "Subtract the year of birth."
    )
  }
}

has_age_groups <- function(labels) any(is.finite(labels$to) & !labels$outside)

# The age at which each of the sorted `labels` ends. "1-4" ends at 5, but at 4 in a table whose
# groups start where the last ended, as "0-1" and "1-2" do.
age_interval_ends <- function(labels, name) {
  size <- nrow(labels)
  following <- c(labels$from[-1], NA)
  shares_ends <- any(labels$to == following & !labels$outside, na.rm = TRUE)
  ends <- labels$to + (!shares_ends & !labels$outside)
  row <- which(ends != following)[1]
  if (!is.na(row)) {
    abort_input(
      "In `{name}`, the age group from {num(labels$from[row])} ends at {num(ends[row])},",
      "but the next starts at {num(following[row])}.",
      hint = "Pass groups that cover each age once."
    )
  }
  last_width <- if (size > 1) diff(labels$from)[size - 1] else 1
  c(following[-size], if (is.na(ends[size])) labels$from[size] + last_width else ends[size])
}

# A table of `age` and `value` in which each value holds from its age to the next.
step_table <- function(from, values) {
  data.frame(age = rep(from, each = 2)[-1], value = rep(values, each = 2)[-2 * length(values)])
}
