# Names what is wrong with equations that have no steady state, or no single one.

# What can be told without households, whose means stand in as numbers near 1.
check_guess <- function(compiled, market) {
  point <- c(compiled$unknowns, stats::setNames(rep(1, length(compiled$reads)), compiled$reads))
  residuals <- function(point) {
    evaluate_residuals(
      compiled, suppressWarnings(in_steady_state(compiled, c(as.list(point), market$parameters))), 1
    )
  }
  reads_means <- vapply(compiled$residuals, function(x) {
    any(all.vars(x$code) %in% compiled$reads)
  }, TRUE)
  undefined <- which(!is.finite(residuals(point)) & !reads_means)
  if (length(undefined) > 0) abort_undefined(undefined[1], market)

  # Slopes can vanish by chance at a round guess, so they are taken at two points beside it.
  units <- pmax(abs(point), 0.01)
  repeated <- lapply(c(0.03, -0.05), function(shift) {
    dependent_rows(
      slopes_at(residuals, point + shift * units * sqrt(seq_along(point) + 1) / 3, units)
    )
  })
  if (all(lengths(repeated) > 0)) abort_repeated(repeated[[1]], market)
}

slopes_at <- function(f, point, units) {
  columns <- lapply(seq_along(point), function(k) {
    step <- replace(0 * point, k, 1e-5 * units[k])
    f(point + step) - f(point - step)
  })
  do.call(cbind, columns)
}

# The rows of a matrix that some combination cancels.
dependent_rows <- function(slopes) {
  if (!all(is.finite(slopes))) return(integer())
  parts <- svd(slopes / pmax(apply(abs(slopes), 1, max), 1e-300))
  last <- nrow(slopes)
  if (parts$d[last] > 1e-7 * max(parts$d, 1)) return(integer())
  which(abs(parts$u[, last]) > 1e-4)
}

# With households' responses, which is where Walras's law shows.
check_independent <- function(unknowns, model, market, compiled) {
  compiled$unknowns[] <- unknowns
  system <- equations_for_core(model, market, compiled)
  residuals <- function(point) {
    frame <- suppressWarnings(solve_fpk(solve_at_terms(model, system$terms(as.list(point)))))
    system$residuals(as.list(point), as.list(0 * point), population_means(frame)[system$reads])
  }
  slopes <- tryCatch(slopes_at(residuals, unknowns, system$units), hact_error = function(e) NA)
  repeated <- dependent_rows(slopes)
  if (length(repeated) > 0) abort_repeated(repeated, market)
}

# Helpers for derivatives come after the user's equations.
quote_equations <- function(places, market) {
  places <- places[places <= length(market$equations)]
  sprintf(
    "%s, `%s`", equation_labels(market$equations)[places],
    vapply(market$equations[places], deparse1, "")
  )
}

abort_undefined <- function(place, market) {
  abort_input(
    "{quote_condition(place, market)} is NaN or infinite at the guess.",
    hint = "Change `unknowns`, now {format_values(as.list(market$unknowns))}."
  )
}

abort_repeated <- function(places, market) {
  quoted <- quote_equations(places, market)
  abort_hact(
    "input",
    if (length(quoted) == 1) {
      "{quoted}, says nothing about the steady state, so that is not determined."
    } else {
      c(
        "Where nothing moves, one equation repeats the others, so the steady state is not",
        "determined: {paste(quoted, collapse = '; ')}."
      )
    },
    "By Walras's law, budgets and the asset market imply the goods market. Replace one equation.",
    equations = places
  )
}

abort_unsolved <- function(solved, compiled, market) {
  if (solved$failure == "breakdown") {
    reads_means <- vapply(compiled$residuals, function(x) {
      any(all.vars(x$code) %in% compiled$reads)
    }, TRUE)
    system <- equations_for_core(solved$model, market, compiled)
    check_guess_with_households(system, solved$model, market, which(reads_means))
  }
  if (solved$failure != "system_not_cleared") from_core(solved)
  nearest <- numbered(solved, "unknown")
  excess <- numbered(solved, "excess")
  if (all(c("assets", "consumption") %in% compiled$reads)) {
    check_independent(nearest, solved$model, market, compiled)
  }
  places <- utils::head(order(-abs(excess[seq_along(market$equations)])), 3)
  places <- places[abs(excess[places]) >= 0.01 * abs(excess[places[1]])]
  misses <- paste0(
    quote_equations(places, market), ", by ", num(excess[places], 3), collapse = "; "
  )
  point <- stats::setNames(as.list(nearest), names(compiled$unknowns))[names(market$unknowns)]
  abort_hact(
    "no_equilibrium", c(
      "The search found no steady state. It came nearest at {format_values(point)}.",
      "Furthest off: {misses}."
    ),
    "Check those equations, or give other guesses in `unknowns`.",
    equations = places, misses = misses, numbers = point
  )
}

check_guess_with_households <- function(system, model, market, candidates) {
  for (guess in system$guesses) {
    terms <- system$terms(as.list(guess))
    frame <- tryCatch(
      suppressWarnings(solve_fpk(solve_at_terms(model, terms))), hact_error = function(e) NULL
    )
    if (is.null(frame)) next
    residuals <- system$residuals(
      as.list(guess), as.list(0 * guess), population_means(frame)[system$reads]
    )
    undefined <- intersect(which(!is.finite(residuals)), candidates)
    if (length(undefined) > 0) abort_undefined(undefined[1], market)
  }
}
