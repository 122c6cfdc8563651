# What the pieces of a formula of other_income() give, found by running them for trial households.

# Far apart, so that they fall in different brackets.
trial_values <- c(1.3, 0.7, 0.01, 50, 1e6, -1e6)
trial_prices <- list(r = 0.03, w = 1)

trial_households <- function(arguments) {
  Map(function(value, state) {
    c(list(wealth = value, level = value, age = value, state = state), arguments, trial_prices)
  }, trial_values, rep_len(1:3, length(trial_values)))
}

# What is known at some place in the code. Each of `trials` is a list of the values of names.
# `varying` are the names that differ between households, and `locals` those that the code assigns.
new_reader <- function(home, trials, varying = c("wealth", "level", "state", "age"), depth = 0) {
  list2env(list(
    home = home, trials = trials, varying = varying, depth = depth, locals = character(),
    summaries = list(), doubts = list()
  ))
}

varies <- function(x, reader) any(all.vars(x) %in% reader$varying)

# NULL where the code fails.
try_code <- function(x, values, home) {
  tryCatch(suppressWarnings(eval(x, values, home)), error = function(e) NULL)
}

# The value in each trial in which there is one.
tried <- function(x, reader) {
  Filter(Negate(is.null), lapply(reader$trials, try_code, x = x, home = reader$home))
}

gives_one_number <- function(x, reader) all(vapply(tried(x, reader), is_one_number, TRUE))

# Whether `x` is one number for one household, who meets no vector on the way.
is_lone <- function(x, reader) {
  has_vector <- function(x) {
    if (!varies(x, reader)) return(FALSE)
    any(lengths(tried(x, reader)) != 1) ||
      (is.call(x) && any(vapply(as.list(x)[-1], has_vector, TRUE)))
  }
  gives_one_number(x, reader) && !has_vector(x)
}

note_local <- function(name, code, reader) {
  reader$locals <- union(reader$locals, name)
  if (varies(code, reader)) reader$varying <- union(reader$varying, name)
  reader$trials <- lapply(reader$trials, function(trial) {
    replace(trial, name, list(try_code(code, trial, reader$home) %||% NA))
  })
}

note_summary <- function(name, reader) {
  levels <- seq(0.5, 2, length.out = reader$states %||% 3)
  found <- suppressWarnings(
    summary_values(reader$summaries, levels, reader$constants, reader$home, function(...) NA)
  )
  reader$varying <- union(reader$varying, names(found$by_state))
  value <- c(found$shared, lapply(found$by_state, `[`, 1))[name]
  reader$trials <- lapply(reader$trials, replace, name, value)
}
