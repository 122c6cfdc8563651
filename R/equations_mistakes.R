# Names what is wrong with equations that have no steady state.

# Any discount rate serves to give equations a scale before there are households.
nominal_discount <- 0.05

# What can be told without households, whose means stand in as numbers near 1.
check_guess <- function(market) {
  form <- market_form(market$compiled, all_unknowns(market), numbers_of(market$parameters))
  reads_means <- vapply(market$equations, function(x) {
    any(setdiff(all.names(x), names(form$unknowns)) %in% c(equation_means, "mean"))
  }, TRUE)
  residuals <- core_residuals(form, nominal_discount)$residuals[seq_along(reads_means)]
  undefined <- which(!is.finite(residuals) & !reads_means)
  if (length(undefined) > 0) abort_undefined(undefined[1], market)
  repeated <- core_outline(form, nominal_discount, TRUE)$repeated
  # The law of motion of a state may leave its level open, as that of a price level does. So may
  # that of a price level that jumps, where a nominal amount is the state.
  laws <- market$equations[repeated[repeated <= length(market$equations)]]
  may_drift <- if (length(laws) == 1 && length(market$states) > 0) names(market$unknowns)
  if (length(repeated) > 0 && !any(differentiated_names(laws) %in% c(market$states, may_drift))) {
    abort_repeated(repeated, market)
  }
}

equation_labels <- function(equations) {
  given <- names(equations) %||% character(length(equations))
  sprintf("Equation %s", ifelse(nzchar(given), paste0("`", given, "`"), seq_along(equations)))
}

# Each ends in a comma. The equations that the compiler adds come after the user's.
describe_equation <- function(places, equations) {
  vapply(places, function(place) {
    if (place > length(equations)) return("An expression inside `d()` or `mean()`")
    sprintf("%s, `%s`,", equation_labels(equations)[place], deparse1(equations[[place]]))
  }, "")
}

abort_undefined <- function(place, market) {
  abort_input(
    "{describe_equation(place, market$equations)} is NaN or infinite at the guess.",
    hint = "Change `unknowns`, now {format_values(as.list(market$unknowns))}."
  )
}

abort_repeated <- function(places, market) {
  places <- places[places <= length(market$equations)]
  described <- describe_equation(places, market$equations)
  reads <- unlist(lapply(market$equations[places], all.vars))
  abort_hact(
    "input",
    if (length(described) == 1) {
      "{described} says nothing about the steady state, so that is not determined."
    } else {
      c(
        "Where nothing moves, one equation repeats the others, so the steady state is not",
        "determined: {paste(sub(',$', '', described), collapse = '; ')}."
      )
    },
    if (all(c("assets", "consumption") %in% reads)) {
      c(
        "By Walras's law, budgets and the asset markets imply the goods market.",
        "Replace one of them, as by a rule for the interest rate."
      )
    } else {
      "Replace one, or tie an unknown to a level. A level that only drifts belongs in `states`."
    },
    equations = places
  )
}

# Where a failed search came nearest: all `unknowns`, and the `misses` of the `equations` that it
# worked on, also as `shares` of their terms.
nearest_point <- function(solved) {
  outline <- core_outline(solved$setting$form, rate_unit(solved$setting$model), FALSE)
  numbered <- function(prefix) unname(solved$numbers[paste0(prefix, seq_along(outline$sizes))])
  list(
    unknowns = replace(solved$setting$form$unknowns, outline$unknowns, numbered("unknown_")),
    searched = outline$unknowns, equations = outline$equations,
    misses = numbered("excess_") * outline$sizes, shares = abs(numbered("excess_"))
  )
}

abort_unsolved <- function(solved, problem, hint = NULL) {
  market <- problem$market
  if (solved$failure == "breakdown") check_guess_with_households(problem)
  if (solved$failure != "system_not_cleared") from_core(solved)
  nearest <- nearest_point(solved)
  worst <- utils::head(order(-nearest$shares), 3)
  worst <- worst[nearest$shares[worst] >= 0.01 * nearest$shares[worst[1]]]
  misses <- paste(
    describe_equation(nearest$equations[worst], market$equations), "by",
    num(nearest$misses[worst], 3), collapse = "; "
  )
  point <- as.list(nearest$unknowns)[intersect(nearest$searched, seq_along(market$unknowns))]
  abort_hact(
    "no_equilibrium", c(
      "The search found no steady state. It came nearest at {format_values(point)}.",
      "Furthest off: {misses}."
    ),
    c("Check those equations, or give other guesses in `unknowns`.", hint),
    equations = nearest$equations[worst], misses = misses, numbers = point
  )
}

check_guess_with_households <- function(problem) {
  setting <- steady_setting(problem$model, problem$market, problem$guess)
  means <- core_steady_jacobian(setting$types, setting$form)[["means"]]
  if (is.null(means)) return(invisible())
  undefined <- which(
    !is.finite(steady_misses(setting, problem$market, problem$guess, means)$residuals)
  )
  if (length(undefined) > 0) abort_undefined(undefined[1], problem$market)
}

# A coefficient that happens to be called `psi` or `rho` would change households without a word.
inform_of_replaced <- function(model, market, free = character()) {
  if (is.null(market$equations)) return(invisible())
  names <- setdiff(shared_names(model, names(market$parameters)), free)
  own <- parameter_values(model)[names]
  differs <- !vapply(names, function(x) isTRUE(all.equal(own[[x]], market$parameters[[x]])), TRUE)
  if (!any(differs)) return(invisible())
  rlang::inform(
    compose(
      c(
        "The market's {format_values(market$parameters[names[differs]])} replaces households'",
        "{format_values(own[differs])}."
      ),
      "If it means something else there, rename it. If not, give the model the same value.",
      environment()
    ),
    class = "hact_message_parameter"
  )
}
