# Tables of income states as files hold them: with labels, row numbers, blank rows and notes.

# The numbers of a data frame as a matrix, with any labels as the names of its rows.
# `width` is the number of columns that should hold numbers.
labelled_numbers <- function(table, name, width) {
  table <- as.data.frame(table)
  is_label <- function(k) is_state_label(table, k, has_spare = ncol(table) - k >= width)
  is_spare <- vapply(table, function(column) all(is_blank(column)), TRUE) & ncol(table) > width
  table <- table[!is_spare & !plain_names(names(table)) %in% c("total", "sum")]
  leading <- seq_len(Position(Negate(is_label), seq_along(table), nomatch = 1) - 1)
  cells <- lapply(table[setdiff(seq_along(table), leading)], without_percent_signs)
  has_number <- Reduce(`|`, lapply(cells, function(x) !is.na(cell_numbers(x))), FALSE)
  rows <- which(has_number & !Reduce(`|`, lapply(utils::head(table, c(Inf, 1)), is_footnote)))
  if (length(rows) == 0) {
    abort_input(
      "`{name}` must hold numbers, but none of its columns does.",
      hint = misread_hint(table, character()) %||% number_hint(utils::tail(unlist(cells), 1))
    )
  }
  columns <- unmarked_names(names(cells))
  numbers <- do.call(cbind, Map(column_numbers, cells, list(rows), paste0(name, "$", columns)))
  labels <- if (length(leading) > 0) {
    plain_text(table[[max(leading)]])
  } else if (is.character(attr(table, "row.names"))) {
    rownames(table)
  }
  structure(numbers, dimnames = list(labels[rows], columns))
}

# A column of numbers is a label only if it is one too many, and shows what it is.
is_state_label <- function(table, k, has_spare) {
  if (k == ncol(table)) return(FALSE)
  column <- table[[k]][!is_blank(table[[k]]) & !is_footnote(table[[k]])]
  if (!is.numeric(column) && !all(grepl("^[-0-9.,e ]+%?$", plain_text(column)))) {
    return(has_spare || !any(grepl("^-?[0-9.]+$", plain_text(column))))
  }
  counts <- cell_numbers(column) - seq_along(column)
  has_spare && any(
    is_unnamed(names(table)[k]), grepl("^(from|state|level|row)", plain_names(names(table)[k])),
    all(counts %in% 0), all(counts %in% -1)
  )
}

without_percent_signs <- function(column) {
  if (is.numeric(column)) return(column)
  text <- plain_text(column)
  shares <- cell_numbers(sub("%$", "", text)) / 100
  ifelse(endsWith(text, "%") & !is.na(shares), sprintf("%.15g", shares), text)
}

# `read.csv()` rewrites a label in the header, but not in the first column.
label_keys <- function(labels) tolower(make.names(plain_text(labels)))

# A matrix whose rows and columns are in the order of `levels`, where labels say what that is.
read_state_table <- function(x, name, levels) {
  check_given(x, name)
  if (is.data.frame(x)) x <- labelled_numbers(x, name, length(levels))
  if (!is.matrix(x) || any(dim(x) != length(levels))) return(x)
  rows <- state_order(rownames(x), levels)
  columns <- state_order(colnames(x), levels)
  across <- matching_order(label_keys(rownames(x)), label_keys(colnames(x)))
  if (is.null(rows) && is.null(columns) && is.unsorted(across)) {
    abort_input(
      "`{name}` has its rows in the order {ticked(rownames(x))}, but its columns in another.",
      hint = "Sort both as `levels`, or give `levels` these names."
    )
  }
  rows <- rows %||% columns %||% seq_along(levels)
  unname(x[rows, columns %||% rows, drop = FALSE])
}

# By the names of `levels`, or by their values unless those could be numbers of states.
state_order <- function(labels, levels) {
  keys <- label_keys(labels)
  matching_order(names(levels), labels) %||% matching_order(label_keys(names(levels)), keys) %||%
    if (!all(levels %in% 0:length(levels))) matching_order(label_keys(levels), keys)
}

# Where each of `wanted` is in `given`, or NULL unless they are the same labels.
matching_order <- function(wanted, given) {
  places <- match(wanted, given)
  if (length(places) > 0 && !anyNA(places) && anyDuplicated(places) == 0) places
}

# A column of levels beside its labels or row numbers, as a named vector.
read_level_table <- function(levels) {
  check_given(levels, "levels")
  if (!is.data.frame(levels) || min(dim(levels)) < 2) return(levels)
  numbers <- labelled_numbers(levels, "levels", 1)
  if (ncol(numbers) > 1) return(levels)
  is_numbered <- !anyNA(cell_numbers(rownames(numbers)))
  stats::setNames(numbers[, 1], if (!is_numbered) rownames(numbers))
}
