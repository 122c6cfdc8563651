# Each check returns its argument in plain form, or raises an error that names it.

check_given <- function(x, name) {
  if (missing(x)) abort_input("`{name}` is missing, and has no default.")
}

# `above` and `below` are strict bounds; `least` and `most` are not.
check_number <- function(x, name, above = -Inf, below = Inf, least = -Inf, most = Inf,
                         hint = NULL) {
  check_given(x, name)
  if (!is.numeric(x) || length(x) != 1 || !is.finite(x)) {
    abort_input("`{name}` must be one finite number, not {describe(x)}.")
  }
  broken <- c(x <= above, x < least, x >= below, x > most)
  if (any(broken)) {
    rules <- paste(c("above", "at least", "below", "at most"), num(c(above, least, below, most)))
    abort_input(
      "`{name}` must be", paste0(rules[broken][[1]], ","), "but is {describe(x)}.", hint = hint
    )
  }
  as.double(x)
}

whole_slack <- 1e-8 # Lets a count that arithmetic has blurred pass

check_count <- function(x, name, least, most = .Machine$integer.max, hint = NULL) {
  x <- check_number(x, name, least = least, most = most, hint = hint)
  if (abs(x - round(x)) > whole_slack) {
    abort_input("`{name}` must be a whole number, not {describe(x)}.")
  }
  as.integer(round(x))
}

check_numbers <- function(x, name) {
  check_given(x, name)
  if (is.data.frame(x) && min(dim(x)) == 1) x <- unlist(x, use.names = nrow(x) == 1)
  if (!is.numeric(x) || length(x) == 0 || sum(dim(x) > 1) > 1) {
    abort_input("`{name}` must be a vector of numbers, not {describe(x)}.")
  }
  if (!all(is.finite(x))) {
    abort_input(
      "`{name}` must be finite, but element {which(!is.finite(x))[1]} is {x[!is.finite(x)][1]}."
    )
  }
  stats::setNames(as.double(x), names(x))
}

check_flag <- function(x, name) {
  if (!isTRUE(x) && !isFALSE(x)) abort_input("`{name}` must be TRUE or FALSE, not {describe(x)}.")
  isTRUE(x)
}

check_choice <- function(x, name, choices, several = FALSE) {
  check_given(x, name)
  if (!is.character(x) || length(x) == 0 || (length(x) > 1 && !several)) {
    abort_input("`{name}` must be one of {ticked(choices)}, not {describe(x)}.")
  }
  if (!all(x %in% choices)) {
    abort_input(
      "`{name}` must be one of {ticked(choices)}, not {describe(setdiff(x, choices)[1])}."
    )
  }
  unique(x)
}

check_function <- function(x, name) {
  check_given(x, name)
  if (!is.function(x)) abort_input("`{name}` must be a function, not {describe(x)}.")
  x
}

check_names <- function(x, name, allowed = NULL) {
  given <- names(x) %||% character(length(x))
  if (anyNA(given) || !all(nzchar(given)) || anyDuplicated(given) > 0) {
    abort_input("Each element of `{name}` needs a name of its own.")
  }
  if (!is.null(allowed) && !all(given %in% allowed)) {
    abort_input(
      "`{name}` has {ticked(setdiff(given, allowed))}, which it cannot take here.",
      hint = "Choose from {ticked(allowed)}."
    )
  }
  x
}

check_no_dots <- function(...) {
  if (...length() > 0) {
    abort_input("Unused argument: {ticked(names(list(...)) %||% '...')}.")
  }
}

# A user's function at each of `points`, called on one at a time so that it need not be vectorised.
evaluate_at <- function(f, points, name) {
  values <- lapply(points, f)
  if (all(lengths(values) == 1, vapply(values, is.numeric, TRUE))) {
    numbers <- as.double(unlist(values, use.names = FALSE))
    if (all(is.finite(numbers))) return(numbers)
  }
  for (k in seq_along(values)) {
    if (!is.numeric(values[[k]]) || !isTRUE(is.finite(values[[k]]))) break
  }
  abort_input(
    "`{name}` must return one finite number,",
    "but at {num(points[k])} it gave {describe(values[[k]])}."
  )
}
