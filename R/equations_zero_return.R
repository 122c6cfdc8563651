# By households' budgets, the gap in goods is an asset's return times the gap in that asset's
# market. So where goods replace an asset market, a return of zero solves the equations whatever
# households hold, and that false root draws a search across zero, away from the steady state that
# was meant.

# In units of the discount rate: a return that counts as zero, and the returns that are scanned.
zero_return <- 1e-4
scanned_returns <- c(-4, -1.5, -0.6, -0.2, -0.05, 0.05, 0.2, 0.4, 0.6, 0.75, 0.9, 1.05, 1.5)

# So many times a bracket, or the way to an infeasible return, is halved.
most_halvings <- 5

# Returns `solved`, unless its return is zero or on the other side of zero from the guess. Then the
# return is held at other values, from the guess outward, until the asset market is seen to clear.
past_zero_return <- function(solved, problem) {
  if (!is.null(solved[["failure"]])) return(solved)
  returns <- c(r = quote(r), premium = quote(r + premium))
  for (code in returns[names(returns) %in% names(problem$guess)]) {
    other <- other_steady_state(solved, problem, code)
    if (!is.null(other)) return(other)
  }
  solved
}

# The same for the one return that `code` computes, or NULL. A true root that it passes over is the
# `rival`.
other_steady_state <- function(solved, problem, code) {
  unit <- rate_unit(solved$setting$model)
  own <- c(problem$market$parameters, parameter_values(problem$model)["premium"])
  return_at <- function(x) eval(code, c(as.list(all_unknowns(problem$market, x)), own)) / unit
  found <- return_at(solved$unknowns)
  is_zero <- abs(found) < zero_return
  if (!is_zero && found * return_at(problem$guess) >= 0) return(NULL)
  goods <- if (is_zero) {
    false_root_cause(solved, problem, return_at)
  } else {
    goods_equation(solved, problem)
  }
  if (is.na(goods)) return(NULL)
  scan <- return_scan(problem, goods, code, return_at, unit)
  other <- scan(return_at(problem$guess), if (is_zero) c(-1, 1) else -sign(found))
  if (is_zero) return(other %||% abort_zero_return(code, goods, problem$market))
  if (!is.null(other)) c(other, list(rival = stats::setNames(found * unit, deparse1(code))))
}

# The places of the equations that read households' consumption, the likeliest goods market first.
consumption_readers <- function(market) {
  if ("consumption" %in% names(market$unknowns)) return(integer())
  names <- lapply(market$equations, all.names)
  places <- which(vapply(names, function(x) "consumption" %in% x, TRUE))
  unname(places[order(vapply(names[places], function(x) any(c("d", "mean") %in% x), TRUE))])
}

# The goods market, as far as names tell, or NA. Equations that only report are left out.
goods_equation <- function(solved, problem) {
  market <- problem$market
  kept <- core_outline(solved$setting$form, rate_unit(solved$setting$model), FALSE)$equations
  names <- unlist(lapply(market$equations[kept[kept <= length(market$equations)]], all.names))
  stocks <- c("assets", if ("premium" %in% names(market$unknowns)) "illiquid")
  if (all(stocks %in% names)) NA else intersect(consumption_readers(market), kept)[1]
}

# In units of the discount rate: a return that moves by less has stayed, but for a search's noise.
same_return <- 2e-6

# The equation that makes a return of zero a false root, or NA. Such a root is the same whatever
# households prefer, as one that a rule fixes is too, but it moves when goods go missing.
false_root_cause <- function(solved, problem, return_at) {
  readers <- consumption_readers(problem$market)
  if (length(readers) == 0) return(NA)
  moves <- function(...) {
    other <- problem$search(solved$unknowns, ..., with_households = FALSE)
    if (!is.null(other[["failure"]])) return(NA)
    abs(return_at(other$unknowns) - return_at(solved$unknowns)) > same_return
  }
  if (isTRUE(moves(households = with_other_preferences(problem$model)))) return(NA)
  sizes <- steady_misses(solved$setting, problem$market, solved$unknowns, solved$all_means)$sizes
  Find(function(place) {
    leaky <- with_equations_as(problem$market, place, function(gap) {
      bquote(.(gap) + .(1e-3 * sizes[place]))
    })
    !isFALSE(moves(leaky$compiled))
  }, readers) %||% NA
}

with_other_preferences <- function(model) {
  map_types(model, function(type, ...) {
    own <- type$preferences
    type$preferences <- epstein_zin(1.05 * own$gamma, own$psi / 1.05, own$rho)
    type
  })
}

# A function of the return to start from and the `signs` of those to try, in units of the discount
# rate. It returns the first steady state that it finds, or NULL.
return_scan <- function(problem, goods, code, return_at, unit) {
  # The `gap` in the asset market with the return held `at` a value, or NULL.
  hold <- function(at, near) {
    held <- with_equations_as(problem$market, goods, function(gap) {
      bquote(0 * .(gap) + .(code) - .(at * unit))
    })
    solved <- problem$search(near$unknowns %||% problem$guess, held$compiled, FALSE)
    if (!is.null(solved[["failure"]])) return(NULL)
    misses <- steady_misses(solved$setting, problem$market, solved$unknowns, solved$all_means)
    list(at = at, unknowns = solved$unknowns, gap = misses$residuals[goods] / at)
  }
  function(start, signs) {
    returns <- scanned_returns[sign(scanned_returns) %in% signs]
    first <- which.min(abs(returns - start))
    origin <- hold(returns[first], NULL)
    for (way in list(returns[-seq_len(first)], rev(returns[seq_len(first - 1)]))) {
      ends <- bracket_along(way, origin, hold)
      solved <- if (!is.null(ends)) root_between(ends, hold, problem$search, return_at)
      if (!is.null(solved)) return(solved)
    }
  }
}

# Two held returns whose gaps differ in sign, from `last` along `way`, or NULL.
bracket_along <- function(way, last, hold) {
  for (at in way) {
    now <- hold(at, last)
    if (isTRUE(now$gap * last$gap <= 0)) return(list(last, now))
    if (is.null(now) && !is.null(last)) return(bracket_before(at, last, hold))
    last <- now
  }
}

# The same between `last` and a return `beyond` it, at which there is no steady state.
bracket_before <- function(beyond, last, hold) {
  for (halving in seq_len(most_halvings)) {
    middle <- (last$at + beyond) / 2
    now <- hold(middle, last)
    if (isTRUE(now$gap * last$gap <= 0)) return(list(last, now))
    if (is.null(now)) beyond <- middle else last <- now
  }
}

# The free search takes over as soon as it stays between the `ends`.
root_between <- function(ends, hold, search, return_at) {
  for (halving in 0:most_halvings) {
    share <- ends[[1]]$gap / (ends[[1]]$gap - ends[[2]]$gap)
    range <- c(ends[[1]]$at, ends[[2]]$at)
    solved <- search(ends[[1]]$unknowns + share * (ends[[2]]$unknowns - ends[[1]]$unknowns))
    found <- if (is.null(solved[["failure"]])) return_at(solved$unknowns) else NA
    # Beside zero the two roots merge, which shows only in the last, narrow bracket.
    is_true <- abs(found) >= zero_return || halving == most_halvings
    if (isTRUE(prod(found - range) <= 0 && is_true)) return(solved)
    middle <- hold(0.48 * range[1] + 0.52 * range[2], ends[[1]])
    if (is.null(middle)) return(NULL)
    ends[[if (middle$gap * ends[[1]]$gap > 0) 1 else 2]] <- middle
  }
}

abort_zero_return <- function(code, goods, market) {
  abort_hact(
    "no_equilibrium",
    c(
      "The only solution found has `{deparse1(code)}` = 0, where",
      "{describe_equation(goods, market$equations)} holds whatever assets households have."
    ),
    "Clear the asset market instead, which shows how far it is from clearing."
  )
}
