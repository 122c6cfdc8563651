# Which calls in the formula of other_income() see all states. A function of a whole vector says
# nothing of a single number. So it sees all states if one household would hand it just that, and
# otherwise means what it does in R.

# With several arguments, these combine one household's numbers.
folding_functions <- c("max", "min", "sum", "prod", "range", "any", "all")
# These give each state a value of its own.
ranking_functions <- c(
  "rank", "rev", "sort", "order", "cumsum", "cumprod", "cummax", "cummin", "prop.table",
  "proportions", "scale", "seq_along", "duplicated"
)
summary_functions <- c(
  folding_functions, ranking_functions, "mean", "weighted.mean", "median", "quantile", "fivenum",
  "sd", "var", "mad", "IQR", "ecdf", "length", "NROW", "[", "[[", "head", "tail", "which",
  "which.max", "which.min", "unique", "diff"
)

# Returns the `code` with a name in place of each summary, those `summaries` from the innermost
# out, and any `doubts`. `states` is their number, where it is known.
without_summaries <- function(part, states = NULL) {
  reader <- new_reader(environment(part$formula), trial_households(part$arguments))
  reader$states <- states
  reader$constants <- c(part$arguments, trial_prices)
  code <- read_code(part$formula[[2]], reader)
  list(code = code, summaries = reader$summaries, doubts = reader$doubts)
}

read_code <- function(code, reader) {
  if (!is.call(code)) return(code)
  head <- head_of(code)
  if (head == "function") for (name in names(code[[2]])) note_local(name, 1, reader)
  if (head == "for") note_local(as.character(code[[2]]), call("[", code[[3]], 1), reader)
  assigns <- head %in% c("<-", "=")
  x <- code
  for (k in setdiff(which(vapply(as.list(x), is.call, TRUE)), if (assigns) 2)) {
    x[[k]] <- read_code(x[[k]], reader)
  }
  if (assigns && is.name(x[[2]])) note_local(as.character(x[[2]]), x[[3]], reader)
  if (varies(x, reader)) read_call(x, deparse1(code), reader) else x
}

# `label` is the call as it was written.
read_call <- function(x, label, reader) {
  name <- library_name(x, reader$home)
  if (selects_states(x, name, reader)) {
    return(add_summary(call("[", x[[2]], over_states(x[[3]], reader)), label, FALSE, reader))
  }
  check_one_household(x, name, label, reader)
  place <- summarised_place(x, name)
  if (!is.na(place)) return(read_summary(x, place, name, label, reader))
  if (is.null(reader$states) && hides_summary(x, name, reader)) {
    note_doubt(label, "household", reader)
  }
  x
}

read_summary <- function(x, place, name, label, reader) {
  subject <- x[[place]]
  # As in `rep(0.1, length(wealth))`
  counts_rows <- name == "length" && !is_of_states(subject, reader)
  if (!varies(subject, reader) || counts_rows) return(x)
  if (!is_lone(subject, reader)) return(read_vector_call(x, place, name, label, reader))
  if (could_be_one_bracket(subject, name)) note_doubt(label, "states", reader)
  whole <- as.call(c(x[[1]], lapply(as.list(x)[-1], over_states, reader)))
  add_summary(whole, label, is_by_state(x, name, reader), reader)
}

# As in `shares[level > 1]`, where one household's single test would keep all or nothing.
selects_states <- function(x, name, reader) {
  name == "[" && length(x) == 3 && is_fixed_vector(x[[2]], reader) && is_lone(x[[3]], reader) &&
    all(vapply(tried(x[[3]], reader), is.logical, TRUE))
}

is_fixed_vector <- function(x, reader) !varies(x, reader) && any(lengths(tried(x, reader)) > 1)

# Whether a summary has a value for each state, as `rank(level)` and `level[state]` have.
is_by_state <- function(x, name, reader) {
  if (name != "[" || length(x) != 3) return(name %in% ranking_functions)
  varies(x[[3]], reader) && !any(vapply(tried(x[[3]], reader), is.logical, TRUE))
}

# The name of the function that `x` calls, or "" unless that is a package's.
library_name <- function(x, home) {
  if (head_of(x[[1]]) == "::") return(as.character(x[[1]][[3]]))
  f <- if (is.name(x[[1]])) get0(head_of(x), home, mode = "function")
  if (!is.null(f) && is_library_function(f)) head_of(x) else ""
}

# Where the call has what it summarises, or NA.
summarised_place <- function(x, name) {
  labels <- (names(x) %||% character(length(x)))[-1]
  is_combined <- name %in% folding_functions && sum(labels != "na.rm") > 1
  if (!name %in% summary_functions || is_combined) return(NA)
  1 + c(which(labels == "x"), which(labels == ""), which(labels != "na.rm"))[1]
}

over_states <- function(x, reader) if (varies(x, reader)) call(".each_state", x) else x

is_of_states <- function(x, reader) !any(all.vars(x) %in% c("wealth", "age", reader$locals))

# Returns the name that stands for the summary.
add_summary <- function(code, label, by_state, reader) {
  if (!is_of_states(code, reader)) abort_lone_summary(label, all.vars(code))
  reader$summaries[[label]] <- list(code = code, is_by_state = by_state)
  note_summary(label, reader)
  as.name(label)
}

# A summary of a vector that one household has. Only weights by state make it one of all states.
read_vector_call <- function(x, place, name, label, reader) {
  if (gives_one_number(x[[place]], reader)) note_doubt(label, "household", reader)
  weights <- if (!name %in% c("[", "[[")) weights_in(x[[place]], reader)
  are_shares <- name == "sum" && sum_to_one(weights)
  fits <- any(lengths(weights) == reader$states)
  if (are_shares && (fits || is.null(reader$states))) {
    x[[place]] <- with_factors(x[[place]], function(factor) over_states(factor, reader))
    return(add_summary(x, label, FALSE, reader))
  }
  if (fits || are_shares) abort_two_readings(label, lengths(weights)[1], reader$states)
  x
}

# The vectors by which `x` multiplies single numbers of a state, if that is all that it does.
weights_in <- function(x, reader) {
  factors <- factors_of(x)
  is_own <- vapply(factors, varies, TRUE, reader)
  is_weighted <- !any(c("wealth", "age") %in% all.vars(x)) &&
    all(vapply(factors[is_own], is_lone, TRUE, reader))
  if (!is_weighted) return(NULL)
  weights <- lapply(factors[!is_own], function(factor) unlist(tried(factor, reader)[1]))
  Filter(function(values) is.atomic(values) && length(values) > 1, weights)
}

sum_to_one <- function(weights) {
  length(weights) == 1 && isTRUE(abs(sum(weights[[1]]) - 1) < solver_noise)
}

is_product <- function(x) head_of(x) %in% c("(", "*", "/") || (head_of(x) == "-" && length(x) == 2)

factors_of <- function(x) {
  if (is_product(x)) do.call(c, lapply(as.list(x)[-1], factors_of)) else list(x)
}

with_factors <- function(x, f) {
  if (is_product(x)) as.call(c(x[[1]], lapply(as.list(x)[-1], with_factors, f))) else f(x)
}

abort_lone_summary <- function(label, names) {
  abort_input(
    "`{label}` in `other_income` would see only one household's wealth, age or pay.",
    hint = if ("age" %in% names) {
      "Write an age as a number, and keep `age` out of summaries of the states."
    } else {
      c(
        "Write a summary of the states in `level` itself, as in `mean(w * level)`. For an",
        "aggregate, name a number in `...`, and make it an unknown of the market."
      )
    }
  )
}

abort_two_readings <- function(label, weights, states) {
  abort_input(
    "`{label}` in `other_income` could be of one household or of all states:",
    "it has {weights} weights, for {states} state{?s}.",
    hint = c(
      "For all states, write `level[]` or `state[]` in it. For one household, take its factor out,",
      "as in `sum(rates) * level`."
    )
  )
}
