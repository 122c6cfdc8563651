# The wordings of the core's failures along a path; see utils_failures.R. from_economy() adds the
# `described` equation and the `name` of a variable.

# What smaller shocks showed, after a search that failed.
with_smaller_shocks <- function(wording, numbers) {
  if (is.null(numbers$solved_share)) return(wording)
  if (numbers$solved_share == 0) {
    wording$text <- c(
      wording$text, "Nor could {num(100 * least_share, 2)}% of the shock be solved."
    )
    return(wording)
  }
  worded(
    wording$kind, wording$text,
    "The largest shock that could be solved is {num(100 * solved_share, 3)}% of this one.",
    hint = c(
      "A larger one may have no equilibrium, as in a deep spell at a bound. Scale it down, or",
      "smooth any jumps."
    )
  )
}

path_wordings <- list(
  transition_limit = worded(
    "convergence",
    "The path did not converge: after {count(iterations)} iterations, {described} is furthest off,",
    "by {num(excess, 2)} of its size at time {num(date)}.",
    hint = "Try a smoother shock, longer steps in `times`, or a looser `tol_rate`."
  ),
  system_not_cleared = worded(
    "no_equilibrium", "The search found no steady state for the last values of `paths`.",
    hint = "Call `solve_equilibrium()` with those values to see why."
  ),
  stocks_jump = worded(
    "input", "{described} cannot hold at time 0: `{name}` jumps by {num(jump, 3)},",
    "but states and households' wealth cannot jump.",
    hint = c(
      "Start `{name}` at its level in `eq` and move it from there, or give a `revaluation`. Where",
      "assets have a price, start from the other equilibrium, with `paths` in place of `initial`."
    )
  ),
  equation_missed = worded(
    "inconsistent", "{described} misses by {num(miss, 3)} at time {num(date)},",
    "where its terms move by up to {num(move, 3)}.",
    hint = c(
      "A miss of a few percent of that needs shorter steps in `times` there. For a larger one,",
      "check that every payment has a payer, and that `revaluation` is the change in the value",
      "of assets."
    )
  ),
  sawtooth = worded(
    "convergence", "`{name}` zigzags from date to date after time {num(date)}, where steps of",
    "{num(long_step, 2)} are too long for the economy's own rates.",
    hint = "Give a path `times` with shorter steps, or a `horizon` by which it has settled."
  ),
  equation_undefined = worded(
    "inconsistent", "{described} is NaN or infinite at time {num(date)}.",
    hint = "Keep its terms where they are defined, or try a smaller shock."
  ),
  wealth_unbacked = worded(
    "inconsistent", "{described} and households' budgets leave no bounded path: at time 0 their",
    "wealth is {num(abs(miss), 3)} too {if (miss > 0) 'high' else 'low'} for it.",
    hint = c(
      "Check that every payment has a payer, that deficits are repaid within `horizon`, and that",
      "`revaluation` is the change in the value of households' assets."
    )
  ),
  no_derivative = worded(
    "input", "{described} has no finite derivative at the steady state.",
    hint = "Rewrite it so that it is smooth there."
  ),
  too_many_equations = worded(
    "input",
    "{count(size)} equations, not counting definitions, at {count(dates)} dates are beyond",
    "the size limit of {count(most)} equations times dates.",
    hint = "Use at most {count(floor(most / size))} `times`."
  ),
  too_many_links = worded(
    "input", "Households face {count(size)} unknowns, or equations read as many of their means. At",
    "{count(dates)} dates that is beyond the size limit of {count(most)} values.",
    hint = "Use at most {count(floor(most / size))} `times`."
  )
)
