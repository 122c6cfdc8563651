# Tables of income states as files hold them: with labels, row numbers, blank rows and notes.

# The numbers of a data frame as a matrix, with any labels as the names of its rows.
# `width` is the number of columns that should hold numbers.
labelled_numbers <- function(table, name, width) {
  if (any(vapply(table, NCOL, 1) > 1)) return(as.matrix(table))
  cells <- lapply(table, without_percent_signs)
  names(cells) <- unmarked_names(names(table))
  cells <- cells[!is_total(names(cells))]
  has_number <- lapply(cells, function(column) !is.na(cell_numbers(column)))
  is_text <- !vapply(has_number, any, TRUE)
  if (all(is_text)) {
    abort_input(
      "`{name}` must hold numbers, but none of its columns does.",
      hint = misread_hint(table, character()) %||%
        if (nrow(table) == 0) "It has no rows." else number_hint(utils::tail(unlist(cells), 1))
    )
  }
  is_note <- lapply(Filter(is.character, cells), function(x) is_footnote(x) | is_total(x))
  rows <- which(Reduce(`|`, has_number) & !Reduce(`|`, is_note, FALSE))
  spare <- utils::head(which(!is_text), max(sum(!is_text) - width, 0))
  is_label <- is_text
  for (k in spare) {
    is_label[k] <- numbers_states(cells[[k]][rows], names(cells)[k]) ||
      setequal(label_keys(cells[[k]][rows]), label_keys(names(cells)[!is_text & !is_label][-1]))
  }
  columns <- names(cells)[!is_label]
  numbers <- Map(column_numbers, cells[!is_label], list(rows), paste0(name, "$", columns))
  own_names <- if (is.character(attr(table, "row.names"))) list(rownames(table))
  # The labels stand next to the numbers, unless another column repeats the header.
  is_before <- cumsum(!is_label) == 0
  labels <- lapply(c(rev(cells[is_before]), own_names, cells[is_label]), `[`, rows)
  labels <- Find(function(x) setequal(label_keys(x), label_keys(columns)), labels) %||%
    Find(function(x) !any(is_blank(x)), labels)
  matrix(
    unlist(numbers), length(rows), length(columns),
    dimnames = list(if (!is.null(labels)) plain_text(labels), columns)
  )
}

is_total <- function(labels) tolower(plain_text(labels)) %in% c("total", "sum")

# Whether a column that is one too many shows that it only numbers or names the states.
numbers_states <- function(column, name) {
  counts <- cell_numbers(column) - seq_along(column)
  is_unnamed(name) || grepl("^(from|state|level|row)", plain_names(name)) ||
    all(counts %in% 0) || all(counts %in% -1)
}

without_percent_signs <- function(column) {
  if (is.numeric(column)) return(column)
  text <- plain_text(column)
  shares <- cell_numbers(sub("%$", "", text)) / 100
  ifelse(endsWith(text, "%") & !is.na(shares), sprintf("%.15g", shares), text)
}

# `read.csv()` rewrites a label in the header, but not in the first column. "From low" and "to low"
# are both the state "low".
label_keys <- function(labels) {
  tolower(make.names(sub("^(from|to)[ ._:]+", "", plain_text(labels), ignore.case = TRUE)))
}

# A matrix whose rows and columns are in the order of `levels`, where labels say what that is.
read_state_table <- function(x, name, levels) {
  check_given(x, name)
  if (is.data.frame(x)) x <- labelled_numbers(x, name, length(levels))
  if (isS4(x)) x <- as.matrix(x)
  has_labels <- is.matrix(x) && !is.null(dimnames(x))
  if (!has_labels || any(dim(x) != length(levels))) return(x)
  in_order_of_levels(x, name, levels)
}

in_order_of_levels <- function(x, name, levels) {
  rows <- state_order(rownames(x), levels)
  columns <- state_order(colnames(x), levels)
  across <- matching_order(label_keys(rownames(x)), label_keys(colnames(x)))
  if (is.null(rows) && is.null(columns) && is.unsorted(across)) {
    abort_input(
      "`{name}` has its rows in the order {ticked(rownames(x))}, but its columns in another.",
      hint = "Sort both as `levels`, or give `levels` these names."
    )
  }
  is_by_position <- is.null(rows) && is.null(columns)
  rows <- rows %||% columns %||% seq_along(levels)
  x <- x[rows, columns %||% rows, drop = FALSE]
  check_labels_in_place(dimnames(x), names(levels), name)
  if (is_by_position && is.null(names(levels))) {
    check_labels_in_place(list(colnames(x)), rownames(x), name)
  }
  unname(x)
}

# Each set of `labels` is about to be taken for `states` in this order, which none may contradict.
check_labels_in_place <- function(labels, states, name) {
  if (is.null(states)) return(invisible())
  hint <- "Give the states the same names throughout, or remove the labels to go by position."
  problem <- c(
    "`{name}` has the label `{set[place]}` in the place of the state `{states[place]}`,",
    "and its labels do not all match {ticked(states)}."
  )
  # Readers make up such names as `X1` and `V2`, and row numbers need not be those of states.
  keys <- function(x) sub("^[xv][.0-9]*$", "", label_keys(x))
  misplaced <- function(set, alike) {
    matches <- outer(keys(set), keys(states), function(a, b) nzchar(a) & nzchar(b) & alike(a, b))
    which(rowSums(matches) > 0 & !diag(matches))[1]
  }
  for (set in Filter(length, labels)) {
    place <- misplaced(set, `==`)
    if (!is.na(place)) abort_input(problem, hint = hint)
  }
  for (set in Filter(length, labels)) {
    place <- misplaced(set, function(a, b) starts_a_word(a, b) | starts_a_word(b, a))
    if (!is.na(place)) return(warn_hact("data", problem, "It is read by position.", hint = hint))
  }
}

# As "h" does in "high", and "high" in "pay.high".
starts_a_word <- function(starts, keys) {
  marked <- function(x) paste0(".", chartr("_", ".", x))
  mapply(grepl, marked(starts), marked(keys), MoreArgs = list(fixed = TRUE), USE.NAMES = FALSE)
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
