# From the user's formulas to expressions in plain variables. Each `d(x)` and `steady(x)` becomes a
# variable of that name.

# Returns the `residuals`, the `unknowns` with their guesses, the `states`, the means that it
# `reads`, the `steadies`, the `slopes` of expressions in parameters alone, and any `revaluation`.
compile_equations <- function(market) {
  found <- new.env()
  found$steadies <- found$slopes <- found$helpers <- list()
  found$states <- market$states
  compile <- function(code, formula) compile_term(code, environment(formula), market, found)
  residuals <- lapply(unname(market$equations), function(formula) {
    compile(call("-", formula[[2]], formula[[3]]), formula)
  })
  revaluation <- lapply(market$revaluation, function(formula) compile(formula[[2]], formula))
  definitions <- Map(function(helper, name) {
    replace(helper, "code", list(call("-", as.name(name), helper$code)))
  }, unname(found$helpers), names(found$helpers))
  used <- unlist(lapply(c(residuals, definitions, found$steadies), function(x) all.vars(x$code)))
  compiled <- list(
    residuals = c(residuals, definitions), unknowns = market$unknowns, states = found$states,
    reads = setdiff(
      intersect(equation_means, used), c(names(market$unknowns), names(market$parameters))
    ),
    steadies = found$steadies, slopes = found$slopes, helpers = found$helpers,
    revaluation = revaluation
  )
  # Households' means are not known yet, and a helper's own equation is linear in it.
  rough <- c(as.list(market$unknowns), market$parameters)
  rough[setdiff(used, names(rough))] <- 1
  for (name in names(found$helpers)) {
    guess <- tryCatch(
      suppressWarnings(evaluate_term(found$helpers[[name]], rough, 1)), error = function(e) 0
    )
    compiled$unknowns[[name]] <- rough[[name]] <- if (is.finite(guess)) guess else 0
  }
  compiled
}

# A term has its `code`, the `home` of its functions, and whether it takes all dates `at_once`.
compile_term <- function(code, home, market, found) {
  code <- name_operators(code, home, market, found)
  calls <- free_symbols(call("(", code))$functions
  at_once <- all(calls %in% c(elementwise_functions, "max", "min")) && !any(calls %in% ls(home))
  if (at_once && any(c("max", "min") %in% calls)) {
    home <- list2env(list(max = pmax, min = pmin), parent = home)
  }
  list(code = code, home = home, at_once = at_once)
}

name_operators <- function(x, home, market, found) {
  if (!is.call(x)) return(x)
  if (!deparse1(x[[1]]) %in% c("d", "steady")) {
    for (k in which(vapply(x, is.call, TRUE))) x[[k]] <- name_operators(x[[k]], home, market, found)
    return(x)
  }
  if (length(x) != 2) abort_input("`{deparse1(x)}` must have one argument.")
  inner <- compile_term(x[[2]], home, market, found)
  name <- deparse1(x)
  if (identical(x[[1]], quote(steady))) {
    found$steadies[[name]] <- inner
  } else if (!deparse1(x[[2]]) %in% names(market$unknowns)) {
    name <- add_derivative(inner, deparse1(x[[2]]), market, found)
  }
  as.name(name)
}

# The derivative of an expression is that of a helper: a further unknown that equals it.
add_derivative <- function(term, text, market, found) {
  moving <- setdiff(all.vars(term$code), c(names(market$parameters), names(found$steadies), "pi"))
  helper <- paste0("[", text, "]")
  if (length(moving) == 0) {
    found$slopes[[derivative_name(helper)]] <- term
  } else {
    found$helpers[[helper]] <- term
    if (all(moving %in% c(market$states, "assets"))) found$states <- union(found$states, helper)
  }
  derivative_name(helper)
}

derivative_name <- function(name) sprintf("d(%s)", name)

# Its value at each of `size` dates. Each of `values` has one number, or one for each date.
evaluate_term <- function(term, values, size) {
  if (term$at_once) return(rep_len(as.double(eval(term$code, values, term$home)), size))
  values <- values[names(values) %in% all.vars(term$code)]
  vapply(seq_len(size), function(k) {
    value <- eval(term$code, lapply(values, function(x) x[[min(k, length(x))]]), term$home)
    if (length(value) != 1 || !(is.numeric(value) || is.logical(value))) {
      abort_input("`{deparse1(term$code)}` must give one number, but gives {describe(value)}.")
    }
    as.double(value)
  }, numeric(1))
}

# `values` with all that is constant in a steady state: derivatives of zero, and each `steady()`.
in_steady_state <- function(compiled, values) {
  values[c(derivative_name(names(compiled$unknowns)), names(compiled$slopes))] <- 0
  for (name in names(compiled$steadies)) {
    values[[name]] <- evaluate_term(compiled$steadies[[name]], values, 1)
  }
  values
}

# By date and then by equation. The search steps back from values that are not finite.
evaluate_residuals <- function(compiled, values, size) {
  by_equation <- suppressWarnings(
    vapply(compiled$residuals, evaluate_term, numeric(size), values, size)
  )
  c(t(by_equation))
}

# The factors on `wealth` and on `illiquid`, as two rows with a column for each of `size` dates.
revaluation_factors <- function(compiled, values, size) {
  do.call(rbind, lapply(c("wealth", "illiquid"), function(asset) {
    term <- compiled$revaluation[[asset]]
    if (is.null(term)) rep(1, size) else suppressWarnings(evaluate_term(term, values, size))
  }))
}
