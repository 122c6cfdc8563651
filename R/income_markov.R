#' @rdname income_poisson
#' @export
income_markov <- function(levels, transition, period = 1, keep = "probabilities") {
  levels <- check_levels(read_level_table(levels))
  period <- check_number(period, "period", above = 0)
  keep <- check_choice(keep, "keep", c("probabilities", "variance"))
  transition <- check_transition(transition, levels)
  check_one_closed_class(transition, "transition")

  exact <- if (keep == "probabilities") exact_generator(transition)
  generator <- exact %||% variance_matching_generator(transition, levels)
  report_embedding(generator, transition, levels, is_exact = !is.null(exact), keep)
  arguments <- list(levels = levels, transition = transition, period = period, keep = keep)
  new_income(levels, generator / period, "income_markov", arguments, "transition")
}

check_transition <- function(transition, levels) {
  transition <- read_state_table(transition, "transition", levels)
  transition <- check_state_matrix(transition, "transition", levels)
  if (any(transition < 0)) {
    is_generator <- rows_sum_to(transition, 0) || rows_sum_to(t(transition), 0)
    abort_input(
      "`transition` must hold probabilities, but has {num(min(transition))}.",
      hint = if (is_generator) "It looks like a generator of rates: use `income_poisson()`."
    )
  }
  transition <- check_row_sums(transition, total_probability(transition), "transition")
  transition / rowSums(transition)
}

# 100 for a matrix in percent, else 1.
total_probability <- function(x) if (abs(mean(rowSums(x)) - 100) < 20) 100 else 1

report_embedding <- function(generator, transition, levels, is_exact, keep) {
  shares <- core_shares(transition)
  persistence <- c(
    autocorrelation(transition, shares, levels),
    autocorrelation(core_expm(generator), shares, levels)
  )
  variance <- c(
    long_run_variance(discrete_deviations(transition, shares), shares, levels),
    long_run_variance(continuous_deviations(generator, shares), shares, levels)
  )
  risky <- diff(range(levels[shares > 0])) > 0
  if (is_exact && (!risky || variance[2] > 0.9 * variance[1])) return(invisible())

  opening <- if (is_exact) {
    "The generator has the probabilities of `transition`, but less of its long-run risk."
  } else if (keep == "variance") {
    "The generator keeps the long-run variance of income, not the probabilities of `transition`."
  } else {
    "`transition` belongs to no continuous-time chain, so a generator with its risk is used."
  }
  comparison <- sprintf(
    paste(
      "Persistence of income over a period: %s before, %s after.",
      "Long-run variance: %s before, %s after."
    ),
    num(round(persistence[1], 4), 3), num(round(persistence[2], 4), 3),
    num(variance[1], 3), num(variance[2], 3)
  )
  advice <- if (is_exact) {
    "Saving depends on that variance: pass `keep = \"variance\"` for about the same economy."
  } else {
    "The stationary distribution is the same."
  }
  rlang::inform(
    c(opening, i = if (risky) comparison, i = advice),
    class = "hact_message_generator", persistence = persistence, variance = variance
  )
}
