# What all income processes share.

most_states <- 500L

# `arguments` are those of `maker` that update() may change.
new_income <- function(levels, generator, maker, arguments, name = "rates") {
  generator <- with_balanced_diagonal(generator)
  check_one_closed_class(generator, name)
  shares <- core_shares(generator)
  levels <- unname(levels)
  if (!isTRUE(sum(shares * levels) > 0)) {
    abort_input("Mean income is zero.", hint = "Give positive `levels` to a state that lasts.")
  }
  new_part(
    list(
      levels = levels, generator = generator, shares = shares, maker = maker, arguments = arguments
    ),
    "hact_income"
  )
}

with_balanced_diagonal <- function(rates) {
  dimnames(rates) <- NULL
  diag(rates) <- 0
  diag(rates) <- -rowSums(rates)
  rates
}

# The generator of a chain that moves one state at a time.
ladder <- function(up, down) {
  below <- seq_along(up)
  rates <- matrix(0, length(up) + 1, length(up) + 1)
  rates[cbind(below, below + 1)] <- up
  rates[cbind(below + 1, below)] <- down
  rates
}

mean_level <- function(income) sum(income$shares * income$levels)

autocorrelation <- function(transition, shares, levels) {
  deviation <- levels - sum(shares * levels)
  sum(shares * deviation * (transition %*% deviation)) / sum(shares * deviation^2)
}

check_levels <- function(levels) {
  levels <- check_numbers(levels, "levels")
  if (length(levels) > most_states) {
    abort_input("`levels` has {count(length(levels))} states; the limit is {most_states}.")
  }
  if (any(levels < 0)) {
    abort_input(
      "`levels` must not be negative, but the lowest is {num(min(levels))}.",
      hint = "If these are logs of income, pass `exp(levels)`."
    )
  }
  levels
}

# The names that the user gave the states, or NULL.
state_names <- function(income) {
  if (income$maker != "income_product") return(names(income$arguments[["levels"]]))
  names <- lapply(income$arguments, function(x) state_names(x) %||% seq_along(x$levels))
  if (any(vapply(names, is.character, TRUE))) c(t(outer(names[[1]], names[[2]], paste, sep = ":")))
}

check_state_matrix <- function(x, name, levels) {
  check_given(x, name)
  size <- length(levels)
  if (is.data.frame(x) || (size == 1 && length(x) == 1)) x <- as.matrix(x)
  if (!is.matrix(x) || !is.numeric(x)) {
    abort_input("`{name}` must be a numeric matrix, not {describe(x)}.")
  }
  if (any(dim(x) != size)) {
    abort_input(
      "`{name}` must be {size} by {size}, one row and column for each of `levels`,",
      "but is {nrow(x)} by {ncol(x)}.",
      hint = if (nrow(x) == size && ncol(x) == size + 1) {
        "If its first column holds labels, name that column `from`, or drop it."
      }
    )
  }
  if (!all(is.finite(x))) abort_input("`{name}` must be finite, but has {x[!is.finite(x)][1]}.")
  matrix(as.double(x), size)
}

fourth_decimal <- 5e-5 # The most that rounding to four decimals moves an entry
fourth_digit <- 5e-4 # The same for four significant digits, relatively
inclusive_margin <- 1e-9 # Lets a sum that misses by just the allowance pass

# Whether rows sum to `total`, but for rounding: to four decimals or significant digits, or to as
# few as two decimals where no entry has more.
rows_sum_to <- function(x, total) {
  unit <- max(total, 1)
  is_rounded_to <- function(k) all(abs(x / unit - round(x / unit, k)) < rounding_slack)
  places <- Find(is_rounded_to, 2:3, nomatch = 4)
  sizes <- rowSums(abs(x))
  coarse <- pmin(0.5 * 10^-places * unit * ncol(x), 0.05 * sizes)
  allowed <- pmax(coarse, fourth_decimal * unit * ncol(x), fourth_digit * sizes)
  all(abs(rowSums(x) - total) <= allowed * (1 + inclusive_margin))
}

exact_fit <- 1e-6 # Relative to the rates: sums this near were meant to fit.

check_row_sums <- function(x, total, name) {
  misses <- abs(rowSums(x) - total)
  # With small rates, a transposed matrix misses by less than rounding could, but its columns fit.
  moving <- max(abs(diag(x) - total))
  columns_fit <- max(abs(colSums(x) - total)) < exact_fit * moving && max(misses) > 0.05 * moving
  if (rows_sum_to(x, total) && !columns_fit) return(x)
  hint <- if (rows_sum_to(t(x), total)) {
    "Its columns do, so it looks transposed: pass `t({name})`, with one row per current state."
  } else if (total > 0) {
    "Check that row. To rescale all rows, pass `{name} / rowSums({name})`."
  } else {
    "Check that row. To set the diagonal from the rest, pass `{name} - diag(rowSums({name}))`."
  }
  abort_input(
    "Each row of `{name}` must sum to {total}, but row {which.max(misses)} sums to",
    "{num(rowSums(x)[which.max(misses)], 6)}.",
    hint = hint
  )
}

check_one_closed_class <- function(generator, name) {
  classes <- count_closed_classes(generator)
  if (classes == 1) return(invisible())
  abort_input(
    "`{name}` splits the income states into {classes} closed classes",
    "that never reach each other, so the stationary distribution is not unique.",
    hint = "Add a positive rate between them, or solve each class as a model of its own."
  )
}

count_closed_classes <- function(generator) {
  reaches <- generator > 0 | diag(nrow(generator)) > 0
  # There is one if and only if some state can be reached from all others.
  while (!any(colSums(reaches) == nrow(reaches))) {
    wider <- reaches %*% reaches > 0
    if (identical(wider, reaches)) {
      recurrent <- rowSums(reaches & !t(reaches)) == 0
      return(nrow(unique(reaches[recurrent, , drop = FALSE])))
    }
    reaches <- wider
  }
  1
}

#' @export
format.hact_income <- function(x, ...) {
  size <- length(x$levels)
  if (size == 1) return(paste("Income: one state, with mean", num(x$levels), "and no risk"))
  variance <- sum(x$shares * (x$levels - mean_level(x))^2)
  persistence <- autocorrelation(core_expm(x$generator), x$shares, x$levels)
  c(
    sprintf("Income: %d states from %s to %s", size, num(min(x$levels)), num(max(x$levels))),
    paste0(
      "  mean ", num(mean_level(x)), ", standard deviation ", num(sqrt(variance)),
      if (variance > 0) paste(", persistence", num(persistence), "over one unit of time")
    )
  )
}
