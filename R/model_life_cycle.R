#' A finite life
#'
#' Households are born at `ages[1]`, with zero wealth and an income state drawn from the long-run
#' shares, and live to `ages[2]` at most. With `l` the log of the certainty equivalent,
#' `e = 1 - 1 / psi`, `B(z) = (exp(e * z) - 1) / e`, the hazard `m` and the annuity factor `A`,
#'
#' `-dl/dt = (B(log c - l) + m * bequest * B(log(x + bequest_shift) - l)) / A + drift + switching`,
#'
#' where `dA/dt = (rho + m) * A - 1 - m * bequest` and `A` ends at `bequest`. Under CRRA utility
#' this is the textbook's problem. Mortality is discounting: households are not averse to the risk
#' in the length of life.
#'
#' @section Debt:
#' Nobody dies in debt at the last age. So the limit `lower` tightens to what a household in the
#' worst state can still repay, and the nodes move with it. Those who choose their hours may count
#' on working more than they ever do. With a bequest motive and mortality, debt may not exceed
#' `bequest_shift` either.
#'
#' `hact_warning_limit` says when any limit but `lower` holds households back, and which. That can
#' happen to rich retirees, since one limit serves all states.
#'
#' @section Life tables:
#' `mortality` may be a table as published, with a column `age` or `x`. Ages may be numbers or
#' groups, such as `"<1"`, `"1-4"` and `"85+"`. The hazard is constant from each row's age to the
#' next, and comes from the first of these columns that the table has:
#'
#' | Column | Holds | Hazard over `n` years |
#' |---|---|---|
#' | `qx`, `nqx` | The probability of dying before the next row's age | `-log(1 - qx) / n` |
#' | `mx`, `nmx` | The death rate per year | `mx` |
#' | `lx` | The survivors | The fall in `log(lx)`, over `n` |
#' | `px`, `npx` | The probability of reaching the next row's age | `-log(px) / n` |
#'
#' Where bare ages are more than a year apart, `lx` decides if it is there. Otherwise `qx` could be
#' over one year or over `n`. It is read over `n`, with `hact_warning_data` unless the table is
#' plainly abridged: it has groups, or ages 0, 1, 5 and on to 75 or more, and its hazard in old age
#' is plausible. Name it `nqx` to confirm that reading. Pass one-year probabilities at selected ages
#' as `value = -log(1 - qx)`.
#'
#' A last row in which all die takes its hazard from `mx`, or from the life expectancy `ex`. Without
#' them the table ends there, even at `"85+"`. If life goes beyond the table, the nearest hazard
#' holds, with `hact_warning_data`. Blank rows and footnotes are ignored. Two sexes in one table are
#' refused.
#'
#' @section Results:
#' Households gain the column `age`, and `mass` weighs each age by its survival and by the step that
#' it stands for. Steps are about a year, and shorter near birth, death and jumps. Retirement, and
#' each jump in `profile`, `mortality` or [other_income()], has two ages a moment apart. Without a
#' bequest motive, the last age consumes what is left within a moment, so only its rows that hold
#' mass have a useful meaning. [refine()] removes the error of these steps too.
#'
#' Without risk, all of an age and a state lie on the two nodes around their wealth. Where the bound
#' of zero on the last estate nearly binds, steps in age overstate that estate, by up to about 3% of
#' a year's income. They are shorter at the end of such a life if it has little risk and few states.
#'
#' Equilibria gain `labor`, `pensions` and `estates`. A [government()] pays pensions and takes
#' estates, and otherwise they come from and go to the outside. Wealth left at the last age is an
#' estate even with annuities. [welfare()] and [social_welfare()] are those of the newborn. A life
#' cycle has no transitions or aggregate risk.
#'
#' @param ages A numeric vector of length 2: the first and the last age.
#' @param profile What multiplies the income level before retirement: a function of one age, a
#'   [stepfun()], a number, `NULL` for 1, or a data frame of `age` and `value`. That is joined
#'   linearly and is flat beyond its ends; an age given twice is a jump. It should be about 1.
#'   Above 10 it looks like dollars, and gets `hact_warning_data` unless `pension` is as large in
#'   proportion. Above 1,000 with a positive `pension` below 2, it is refused.
#' @param retirement A number, or `NULL` for none. From this age on the income state is frozen,
#'   hours are zero, and `pension * w * level` replaces earnings after tax.
#' @param pension A nonnegative number. The `level` that it multiplies has no `profile`.
#' @param mortality The hazard of death per unit of time, in any form that `profile` takes, or a
#'   life table as below, or `NULL` for none.
#' @param annuities A logical: whether the hazard adds to the return on wealth.
#' @param bequest,bequest_shift Nonnegative numbers: an estate `x` is worth `bequest` units of time
#'   spent consuming `x + bequest_shift`, without working. With mortality and no shift, those who
#'   own nothing save almost all of their income for a moment. At a `psi` of 0.5 or less their value
#'   is then minus infinity, and [welfare()] warns.
#' @return A part for the argument `life` of [ha_model()].
#' @seealso [by_age()] for profiles.
#' @examples
#' model <- ha_model(
#'   epstein_zin(5, 0.5, 0.03), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 200),
#'   life = life_cycle(c(25, 85), retirement = 65, pension = 0.4)
#' )
#' market <- aiyagari(1, 0.36, 0.08, government = government(balance = "labor_tax"))
#' plot(solve_equilibrium(model, market))
#' @export
life_cycle <- function(ages, profile = NULL, retirement = NULL, pension = 0, mortality = NULL,
                       annuities = FALSE, bequest = 0, bequest_shift = 0) {
  ages <- unname(check_numbers(ages, "ages"))
  if (length(ages) != 2 || ages[1] >= ages[2]) {
    abort_input(
      "`ages` must be a first and a later last age, such as `c(25, 85)`, not {describe(ages)}."
    )
  }
  if (!is.null(retirement)) {
    retirement <- check_number(retirement, "retirement", above = ages[1], most = ages[2])
  }
  arguments <- list(
    ages = ages, profile = check_by_age(profile, "profile"), retirement = retirement,
    pension = check_number(pension, "pension", least = 0),
    mortality = check_by_age(mortality, "mortality", ages),
    annuities = check_flag(annuities, "annuities"),
    bequest = check_number(bequest, "bequest", least = 0),
    bequest_shift = check_number(bequest_shift, "bequest_shift", least = 0)
  )
  if (is.null(retirement) && pension > 0) abort_input("`pension` needs an age of `retirement`.")
  jumps <- c(
    jumps_by_age(arguments$profile, "profile", c(ages[1], retirement %||% ages[2]), pension),
    jumps_by_age(arguments$mortality, "mortality", ages)
  )
  new_part(
    list(maker = "life_cycle", arguments = arguments, jumps = jumps),
    c("hact_life_cycle", "hact_life")
  )
}

# Returns a form that means the same after saveRDS().
check_by_age <- function(x, name, ages = NULL) {
  if (is.null(x) || stats::is.stepfun(x)) return(x)
  if (is.function(x)) return(carried(x, list()))
  if (!is.data.frame(x)) return(check_number(x, name, least = 0))
  read_age_table(x, name, ages)
}

# A vectorised function of age, with any `knots`.
as_age_function <- function(x, name, default) {
  if (is.data.frame(x)) names(x)[1] <- "time"
  path <- as_path(x %||% default, name)
  if (is.null(attr(path, "knots"))) sampler(path, name) else path
}

# The ages within `range` at which `x` jumps, each named "large" or "small".
jumps_by_age <- function(x, name, range, pension = 0) {
  if (is.null(x)) return(NULL)
  survey <- survey_by_age(as_age_function(x, name), range)
  lowest <- which.min(survey$values)
  if (survey$values[lowest] < 0) {
    abort_input(
      "`{name}` must not be negative, but is {num(survey$values[lowest])}",
      "at age {num(range[1] + survey$times[lowest])}.",
      hint = "It is a level, not a log."
    )
  }
  if (name == "profile" && survey$size == 0) abort_input("`profile` is zero at every age.")
  if (name == "profile") {
    check_profile_units(survey$size, pension)
  } else {
    check_mortality_units(survey, range, is_table = is.data.frame(x) || stats::is.stepfun(x))
  }
  jumps_of(survey, range)
}

survey_by_age <- function(f, range) {
  from_birth <- function(t) f(range[1] + t)
  knots <- if (!is.null(attr(f, "knots"))) attr(f, "knots") - range[1]
  survey_path(structure(from_birth, signal = from_birth, knots = knots), "age", diff(range))
}

least_age_jump <- 1e-4 # Relative: a smaller jump is not worth ages of its own.

jumps_of <- function(survey, range) {
  found <- survey$breaks[abs(survey$breaks$jump) > least_age_jump * survey$size, ]
  stats::setNames(
    range[1] + found$after, ifelse(abs(found$jump) > 0.1 * survey$size, "large", "small")
  )
}

is_life_cycle <- function(model) inherits(model[["life"]], "hact_life_cycle")

has_life_cycle <- function(model) any(vapply(types_of(model), is_life_cycle, logical(1)))

check_no_life_cycle <- function(model) {
  if (has_life_cycle(model)) {
    abort_input(
      "An economy with a `life_cycle()` has no transitions, responses or Jacobians here.",
      hint = "Compare stationary equilibria with `welfare()`, or use `perpetual_youth()`."
    )
  }
}

#' @export
format.hact_life_cycle <- function(x, ...) {
  a <- x$arguments
  varies <- names(Filter(function(part) is.function(part) || is.data.frame(part), a))
  numbers <- Filter(function(part) is.numeric(part) && any(part != 0), a[-1])
  paste0(
    sprintf("Life cycle: ages %s to %s", num(a$ages[1]), num(a$ages[2])),
    if (length(numbers) > 0) paste0(", ", format_values(numbers)),
    if (length(varies) > 0) paste0("; ", paste(varies, collapse = " and "), " by age"),
    if (a$annuities) "; annuities"
  )
}
