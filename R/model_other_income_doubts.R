# Calls in the formula of other_income() that could be meant for one household or for all states,
# although the rule in model_other_income_summaries.R settles them.

# `reading` is the one that holds: "household" or "states".
note_doubt <- function(label, reading, reader) {
  reader$doubts[[label]] <- list(label = label, reading = reading)
}

warn_of_doubt <- function(doubt) {
  if (doubt$reading == "states") {
    warn_hact(
      "formula", "`{doubt$label}` in `other_income` is taken over all states, since it has no",
      "vector of brackets.",
      hint = "If that is right, write `level[]` or `state[]` in it. If not, drop the outer call."
    )
  } else {
    warn_hact(
      "formula", "`{doubt$label}` in `other_income` sees one household at a time, though it seems",
      "to summarise several.",
      hint = "For all states, put the summary in the formula itself, as in `level / mean(level)`."
    )
  }
}

# As `sum(level > breaks)` is, if there is only one of `breaks`, however that number is given. A
# schedule has thresholds, or else sums something other than pay with weights by state.
could_be_one_bracket <- function(subject, name) {
  has_threshold <- any(all.names(subject) %in% c("-", "<", "<=", ">", ">=", "pmax", "pmin"))
  is_plain <- function(x) head_of(x) == "[" || deparse1(x) %in% c("level", "state", "w")
  is_pay <- all(vapply(factors_of(subject), is_plain, TRUE))
  name %in% c(folding_functions, "which") && (has_threshold || (name == "sum" && !is_pay))
}

# Whether a call that the rule does not know, of the function `name` or of a user's, summarises.
hides_summary <- function(x, name, reader) {
  if (name %in% c(elementwise, folding_functions, names(compile_rules), "=", "for")) return(FALSE)
  own <- Filter(function(argument) varies(argument, reader), as.list(x)[-1])
  if (length(own) == 0 || !all(vapply(own, is_lone, TRUE, reader))) return(FALSE)
  found <- differing_readings(x, reader)
  if (is.null(found)) return(FALSE)
  if (name == "") return(summarises_inside(x, reader))
  # A summary of one number gives that number back, or the same for any.
  given <- try_code(own[[1]], found$together, reader$home)
  same_numbers(found$alone, found$alone[1]) || same_numbers(found$alone, given)
}

# What `x` gives each trial household `alone`, and their values `together`. NULL unless it gives
# other numbers for those.
differing_readings <- function(x, reader) {
  answered <- Filter(function(trial) is_one_number(try_code(x, trial, reader$home)), reader$trials)
  if (length(answered) < 2) return(NULL)
  together <- answered[[1]]
  for (variable in reader$varying) together[[variable]] <- unlist(lapply(answered, `[[`, variable))
  at_once <- try_code(x, together, reader$home)
  alone <- unlist(lapply(answered, try_code, x = x, home = reader$home))
  are_numbers <- is.numeric(at_once) || is.logical(at_once)
  if (are_numbers && !same_numbers(alone, at_once)) list(alone = alone, together = together)
}

same_numbers <- function(x, y) isTRUE(all.equal(as.double(x), rep_len(as.double(y), length(x))))

# Whether the user's function that `x` calls has a summary of one household's single number.
summarises_inside <- function(x, reader) {
  f <- try_code(x[[1]], reader$trials[[1]], reader$home)
  given <- if (reader$depth < deepest_inlining) arguments_given(x, f)
  if (is.null(given)) return(FALSE)
  trials <- lapply(reader$trials, function(trial) lapply(given, try_code, trial, reader$home))
  varying <- names(Filter(function(argument) varies(argument, reader), given))
  inner <- new_reader(environment(f), trials, varying, reader$depth + 1)
  # As its arguments are local, any summary of them is refused.
  inner$locals <- names(formals(f))
  defaults <- formals(f)[nzchar(as.character(formals(f)))]
  for (name in setdiff(names(defaults), names(given))) note_local(name, defaults[[name]], inner)
  tryCatch({
    read_code(body(f), inner)
    length(inner$doubts) > 0
  }, hact_error_input = function(e) TRUE)
}

# Refuses calls that R would answer for a single number, but not as anyone means them.
check_one_household <- function(x, name, label, reader) {
  if (!name %in% c("ifelse", "cut")) return(invisible())
  given <- as.list(match.call(if (name == "cut") cut.default else ifelse, x))[-1]
  if (!varies(given[[1]], reader) || !is_lone(given[[1]], reader)) return(invisible())
  if (name == "ifelse" && any(vapply(given[-1], is_fixed_vector, TRUE, reader))) {
    abort_input(
      "`{label}` in `other_income` tests one household, so it would take only the first element",
      "of a vector.", hint = "For all states, write `level[]` or `state[]`. For one, add `[state]`."
    )
  }
  if (name == "cut" && gives_one_number(given$breaks, reader)) {
    abort_input(
      "`{label}` in `other_income` would divide the range of one household's number.",
      hint = "Give the `breaks` themselves, as in `c(-Inf, 1, 2, Inf)`."
    )
  }
}
