# The ages at which a life cycle is solved.

# Moments, as shares of the span of life. At this one, the profile is still that of work.
before_retirement <- 1e-10
past_jump <- 1e-9 # Beyond a jump, whose age is rounded to `age_digits`
before_death <- 1e-11 # Short of any jump at the last age
near_life_end <- 1e-6 # A jump this near either end of life is left out.
jump_width <- 1e-5 # Between a jump's two ages, as a share of the shortest step
age_digits <- 9 # Ages of jumps that agree to so many decimals are the same.
age_nudges <- c(0, 1e-12, 10^-age_digits) # The last is beyond that rounding.

# Each `age`, with its `profile`, `mortality`, whether it is `retired`, and whether a `mild` jump
# comes a moment later. A result has its own `ages`.
life_schedule <- function(model, ages = NULL) {
  life <- model$life$arguments
  span <- diff(life$ages)
  retirement <- life[["retirement"]] %||% life$ages[2]
  profile <- as_age_function(life[["profile"]], "profile", 1)
  working_profile <- function(age) profile(pmin(age, retirement - before_retirement * span))
  mortality <- as_age_function(life[["mortality"]], "mortality", 0)

  other <- other_income_by_age(model)
  flows <- c(other, other_income_by_age(model, middle_states(model$income$levels)))
  other_jumps <- lapply(flows, function(flow) jumps_of(survey_by_age(flow, life$ages), life$ages))
  jumps <- c(large = retirement, model$life$jumps, unlist(other_jumps))
  jumps[] <- round(jumps, age_digits)
  is_inside <- pmin(jumps - life$ages[1], life$ages[2] - jumps) > near_life_end * span
  jumps <- jumps[is_inside & !duplicated(jumps)]
  pay <- function(age) working_profile(age) + other(age) / mean_level(model$income)
  ages <- ages %||% Reduce(clear_of_jumps, flows, choose_ages(
    model, jumps, if (is.null(other)) working_profile else pay, mortality
  ))
  falls_on <- function(jumps) {
    past <- outer(ages, jumps, "-")
    rowSums(past >= 0 & past < 2 * max(age_nudges)) > 0
  }

  # A moment later, each age is past any jump that it falls on.
  inside <- pmin(
    ages + past_jump * span * falls_on(c(jumps, life$ages[1])), life$ages[2] - before_death * span
  )
  list(
    age = ages, profile = working_profile(inside), mortality = mortality(inside),
    retired = inside >= retirement, mild = c(falls_on(jumps[names(jumps) == "small"])[-1], FALSE)
  )
}

# Other income is evaluated at the ages themselves. So one that falls on a jump, as 35 does in
# `age > 35`, moves to the side that it stands for: the later one, except at the end of life.
clear_of_jumps <- function(ages, flow) {
  moved <- ages + outer(c(rep(1, length(ages) - 1), -1), age_nudges)
  values <- matrix(flow(c(moved)), length(ages))
  is_clear <- abs(values - values[, ncol(values)]) <= least_age_jump * max(abs(values))
  moved[cbind(seq_along(ages), max.col(is_clear, "first"))]
}

choose_ages <- function(model, jumps, profile, mortality) {
  range <- model$life$arguments$ages
  # A power of two puts steps on whole years or quarters, and stays as parameters move.
  step <- 2^round(log2(min(diff(range) / 75, 0.1 / model$preferences$rho)))
  ages <- graded_ages(range, step, age_knots(model, jumps), profile, mortality)
  parts <- model$grid[["age_parts"]] %||% 1
  cuts <- outer((seq_len(parts) - 1) / parts, diff(ages)) + rep(ages[-length(ages)], each = parts)
  ages <- c(cuts, range[2])
  sort(c(ages, unname(jumps) - jump_width * min(diff(ages))))
}

# The value starts afresh at each `age` here, and runs backward. Steps beside one are the share
# `shortest` of the usual one, and before it they are its distance over `slowness`.
age_knots <- function(model, jumps) {
  life <- model$life$arguments
  knots <- list(
    age = c(life$ages, unname(jumps)),
    shortest = c(1 / 8, 1 / 16, ifelse(names(jumps) == "large", 1 / 8, 1 / 2)),
    slowness = c(1, if (life$bequest > 0) 10 else 4, rep(4, length(jumps)))
  )
  end_of_work <- which.min(abs(knots$age - (life[["retirement"]] %||% life$ages[2])))
  borrows <- model$grid$lower < 0
  # The limit turns a corner where it starts to tighten, and the nodes move with it.
  if (borrows) knots$slowness[c(2, end_of_work)] <- if (end_of_work == 2) 20 else 10
  # Hours that fall with wealth bend the value sharply when there is little time left to work.
  is_elastic <- any(model[["hours"]]$maker %in% c("hours_separable", "hours_leisure"))
  if (is_elastic && (borrows || end_of_work == 2)) {
    knots$shortest[end_of_work] <- 1 / 64
    knots$slowness[end_of_work] <- if (borrows) 40 else 16
  }
  with_estate_kink(knots, model)
}

# The bound on the estate puts a kink in consumption, which steps smear over about their drift.
# With little risk a whole cohort can be that near to it.
with_estate_kink <- function(knots, model) {
  life <- model$life$arguments
  if (life$bequest > 0 && life$bequest_shift > 0 && has_little_risk(model)) {
    # The ages that this adds, times the states, stay few enough for refine().
    knots$slowness[2] <- max(knots$slowness[2], min(80, 160 / length(model$income$levels)))
    knots$shortest[2] <- min(knots$shortest[2], 1 / (1.6 * knots$slowness[2]))
  }
  knots
}

little_risk <- 0.1 # The standard deviation of income levels, over their mean

has_little_risk <- function(model) {
  income <- model$income
  variance <- sum(income$shares * (income$levels / mean_level(income) - 1)^2)
  is.null(model[["risky"]]) && variance < little_risk^2
}

# Halves steps until they suit the knots and the two functions of age.
graded_ages <- function(range, step, wishes, profile, mortality) {
  longest <- step * 2^max(0, ceiling(log2(diff(range) / step / 120)))
  ages <- seq(range[1], range[2], by = longest)
  knots <- wishes$age
  ages <- sort(c(knots, ages[rowSums(abs(outer(ages, knots, "-")) < 0.3 * longest) == 0]))
  shortest <- step * wishes$shortest
  slowness <- wishes$slowness
  repeat {
    from <- ages[-length(ages)]
    to <- ages[-1]
    width <- to - from
    distance <- pmax(outer(from, knots, "-"), -outer(to, knots, "-"))
    before <- outer(to, knots, "<=")
    near <- pmax(
      distance / ifelse(before, slowness[col(before)], 1), rep(shortest, each = length(from))
    )
    allowed <- pmin(row_least(near), pmax(step, row_least(distance) / 40))
    neighbour <- pmin(c(Inf, width[-length(width)]), c(width[-1], Inf))
    wide <- width > 1.3 * allowed | width > 2.3 * neighbour
    split <- wide | is_rough(from, to, step, profile, mortality)
    if (!any(split)) return(ages)
    ages <- sort(c(ages, (from + to)[split] / 2))
    if (length(ages) > most_dates) {
      abort_input(
        "This life cycle needs more than {count(most_dates)} ages.",
        hint = "Lower the highest `mortality` or the last of `ages`, or smooth `profile`."
      )
    }
  }
}

row_least <- function(x) x[cbind(seq_len(nrow(x)), max.col(-x, "first"))]

step_inset <- 0.001 # A step is sampled this far inside its ends, which may hold jumps.
most_pay_bend <- 0.002 # How far pay may leave a line within a step, relative to its peak
most_death_bend <- 3e-4 # The same for deaths, as a share of those born

# Whether a step loses too much of a cohort, or passes over a bend.
is_rough <- function(from, to, step, profile, mortality) {
  at <- c(
    step_inset * to + (1 - step_inset) * from, (from + to) / 2,
    (1 - step_inset) * to + step_inset * from
  )
  bend <- function(values) abs(values[, 1] + values[, 3] - 2 * values[, 2]) / 2
  pay <- matrix(profile(at), ncol = 3)
  hazard <- matrix(mortality(at), ncol = 3) * (to - from)
  survival <- exp(-c(0, cumsum(hazard[-nrow(hazard), 2])))
  bends <- bend(pay) > most_pay_bend * max(abs(pay)) | bend(hazard) * survival > most_death_bend
  -row_least(-hazard) > ifelse(survival > 0.01, 0.12, 0.3) | (bends & to - from > step / 16)
}

# A function of age that moves with what households in these `states` get, or NULL if age has no
# part. They are poor and rich in turn.
other_income_by_age <- function(model, states = extreme_states(model$income$levels)) {
  part <- model[["other_income"]]
  if (!"age" %in% all.vars(part$formula) || length(states) == 0) return(NULL)
  levels <- model$income$levels
  evaluate <- formula_evaluator(part)
  function(age) {
    flows <- Map(function(state, wealth) {
      points <- lapply(
        list(wealth = wealth, level = levels[state], state = state), rep, length(age)
      )
      evaluate(c(points, list(age = age)), c(part$arguments, trial_prices), levels)
    }, states, rep_len(c(0, 5 * mean_level(model$income)), length(states)))
    # Uneven weights keep one's loss from hiding another's gain.
    Reduce(`+`, Map(`*`, flows, sqrt(seq_along(flows))))
  }
}

extreme_states <- function(levels) c(which.min(levels), which.max(levels))

most_middle_states <- 8 # Each is surveyed at thousands of ages.

# The others, which may have jumps of their own.
middle_states <- function(levels) {
  states <- setdiff(order(levels), extreme_states(levels))
  states[round(seq(1, length(states), length.out = min(length(states), most_middle_states)))]
}
