#' Income that jumps between states
#'
#' `income_poisson()` takes the rates at which households switch between income states.
#' `income_markov()` takes the transition matrix of a discrete-time model.
#'
#' A matrix may also be a data frame, a tibble or a Matrix object. Row `i` describes moves out of
#' state `i`. Rows that are off by rounding, to two decimals or more, are mended. States keep the
#' order of `levels`; where `levels` and the rates carry the same names, they are matched by name.
#' Some state must be reachable from all others, so that the stationary distribution is unique.
#'
#' A data frame may be a file as it was read: with a first column of labels, the row numbers of
#' [write.csv()], a column of totals, percent signs, blank rows or footnotes. Labels match the names
#' of `levels` in any letter case, with or without "from" and "to". If only some match, and not in
#' their places, the matrix is refused; if they only resemble names in other places, it is read by
#' position with `hact_warning_data`. `levels` may be such a table too, with one column of numbers.
#'
#' `income_markov()` uses the matrix logarithm where that is a generator. Many transition matrices,
#' Tauchen's among them, belong to no continuous-time chain. It then picks a generator with the same
#' stationary distribution and the same long-run variance: that of income summed over many periods,
#' which is what households save against. A message compares that variance and the persistence of
#' income, before and after. With a persistence below about 0.3 the logarithm itself loses over a
#' tenth of the variance; the message then says so, and `keep = "variance"` restores it.
#'
#' Printing a process shows the mean, standard deviation and autocorrelation of its levels.
#'
#' @param levels A numeric vector: income in each state before multiplying by the wage, not in logs.
#'   A level of zero needs a positive `lower` or transfer, or `psi > 1` and a quick enough exit.
#' @param rates A numeric matrix: the generator, whose rows sum to zero. For two states, it may be
#'   a numeric vector: the rate of leaving each. One state needs none.
#' @param transition A numeric matrix: the probabilities of moving within one period, or the same
#'   in percent.
#' @param period A positive number: the length of that period.
#' @param keep A string: `"probabilities"` to use the matrix logarithm where it is a generator, or
#'   `"variance"` to match the long-run variance of income in any case.
#' @return An income process for [ha_model()].
#' @seealso [income_ar1()] and [income_diffusion()] for continuous processes.
#' @examples
#' income_poisson(levels = c(0.5, 1.5), rates = c(0.2, 0.2))
#' income_markov(c(0.5, 1.5), rbind(c(0.9, 0.1), c(0.05, 0.95)), period = 0.25)
#' @export
income_poisson <- function(levels, rates) {
  levels <- check_levels(read_level_table(levels))
  if (length(levels) == 1 && (missing(rates) || length(rates) == 0)) rates <- 0
  check_given(rates, "rates")
  as_vector <- length(levels) == 2 && (is.null(dim(rates)) || prod(dim(rates)) == 2)
  generator <- if (as_vector) two_state_generator(rates, levels) else check_generator(rates, levels)
  new_income(levels, generator, "income_poisson", list(levels = levels, rates = generator))
}

two_state_generator <- function(rates, levels) {
  rates <- check_numbers(rates, "rates")
  if (length(rates) != 2 || any(rates < 0)) {
    abort_input(
      "`rates` must be the two nonnegative rates of leaving each state, not {toString(num(rates))}."
    )
  }
  rates <- rates[state_order(names(rates), levels) %||% 1:2]
  check_labels_in_place(list(names(rates)), names(levels), "rates")
  with_balanced_diagonal(ladder(rates[[1]], rates[[2]]))
}

check_generator <- function(rates, levels) {
  rates <- check_state_matrix(read_state_table(rates, "rates", levels), "rates", levels)
  total <- total_probability(rates)
  if (all(rates >= 0) && (rows_sum_to(rates, total) || rows_sum_to(t(rates), total))) {
    abort_input(
      "`rates` looks like a matrix of probabilities: it sums to {total},",
      "where a generator's rows sum to 0.",
      hint = "Use `income_markov()` for a transition matrix."
    )
  }
  between <- rates[row(rates) != col(rates)]
  if (any(between < 0)) {
    abort_input("`rates` must not be negative off the diagonal, but has {num(min(between))}.")
  }
  with_balanced_diagonal(check_row_sums(rates, 0, "rates"))
}
