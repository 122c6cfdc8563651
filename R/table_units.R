# Figures by age that are in the units of their publisher, not those of the model.

# Roughly the hazard of a rich country today.
usual_hazard <- function(age) 0.0005 * exp(0.09 * (age - 25))

# No country's hazard in middle age is this many times the usual one, and any in percent is.
most_hazard_ratio <- 20

# A table is refused. A function or a number may be so on purpose.
check_mortality_units <- function(survey, range, is_table) {
  are_human_ages <- range[1] <= 90 && range[2] >= (if (range[1] < 15) 60 else 40)
  age <- min(max(55, range[1]), range[2])
  hazard <- survey$at(age - range[1])
  ends <- survey$values[c(1, length(survey$values))]
  is_patterned <- ends[2] > 2 * min(survey$values) || hazard > 0.5
  ratio <- hazard / usual_hazard(age)
  if (!are_human_ages || !is_patterned || ratio < most_hazard_ratio) return(invisible())
  problem <- "`mortality` is a hazard of {num(hazard)} at age {num(age)}, far above any human one."
  hint <- if (ends[2] < ends[1]) {
    "It falls with age, as survival does. Name survivors `lx`, and their probabilities `px`."
  } else {
    scale_hint(ratio / 2.5)
  }
  if (is_table) abort_input(problem, hint = hint) else warn_hact("data", problem, hint = hint)
}

# For figures that are at least `excess` times too large.
scale_hint <- function(excess) {
  if (excess <= 100) {
    "It looks like percent: divide it by 100, or by 1000 if it is per thousand."
  } else if (excess <= 1000) {
    "It looks like deaths per thousand: divide it by 1000."
  } else {
    "It looks like deaths per 100,000: divide it by that."
  }
}

largest_relative_pay <- 10

# A model with all its amounts in money is right, and a `pension` shows whether this is one.
check_profile_units <- function(peak, pension) {
  if (peak <= largest_relative_pay * max(1, 2 * pension)) return(invisible())
  problem <- c(
    "`profile` reaches {num(peak)}, as if it were in dollars, another currency or percent.",
    "It multiplies earnings, but not the pension, the borrowing limit or any other amount."
  )
  hint <- "Divide it by its mean, so that it is about 1, or give those in the same units."
  if (peak > 1000 && pension > 0 && pension < 2) abort_input(problem, hint = hint)
  warn_hact("data", problem, hint = hint)
}
