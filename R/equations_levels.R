# Levels of which equations only set the growth. `d(P) ~ inflation * P` holds at P = 0 whatever else
# happens, and a search is drawn there, although nobody means that steady state.

# An unknown that ends below this share of its guess has gone to zero.
vanished_share <- 1e-3

trend_hint <- paste(
  "A level that grows for ever needs its trend taken out, as in",
  "`d(P) ~ (inflation - steady(inflation)) * P`."
)

differentiated_names <- function(equations) {
  inside <- function(code) {
    if (!is.call(code)) return(NULL)
    if (identical(code[[1]], quote(d))) all.vars(code) else lapply(as.list(code)[-1], inside)
  }
  unique(unlist(lapply(equations, inside)))
}

# Each such unknown that is zero at `point`, with each such equation, in the form of weakest_at(). A
# search that failed may have been on its way there.
stuck_at_zero <- function(solved, point, problem) {
  equations <- problem$market$equations
  share <- if (is.null(solved[["failure"]])) vanished_share else 0.5
  vanished <- names(point)[!is.finite(point) | abs(point) < share * abs(problem$guess)]
  form <- solved$setting$form
  elsewhere <- function(x) 1.01 * x + 0.001
  form[c("means", "parameters")] <- lapply(form[c("means", "parameters")], elsewhere)
  do.call(c, lapply(intersect(vanished, differentiated_names(equations)), function(name) {
    form$unknowns <- replace(elsewhere(problem$guess), name, 0)
    holds <- which(core_residuals(form, rate_unit(problem$model))$residuals == 0)
    laws <- Filter(function(k) name %in% differentiated_names(equations[k]), holds)
    lapply(laws, function(place) list(unknowns = name, equations = place))
  }))
}

# The steady state with one of the `stuck` at its guess. There is none if that has a trend.
unstuck_steady_state <- function(stuck, solved, problem) {
  for (one in stuck) {
    pinned <- pinned_steady_state(one, problem)
    if (!is.null(pinned)) return(replace(pinned, "free", list(union(one$unknowns, pinned$free))))
  }
  if (!is.null(solved[["failure"]])) abort_unsolved(solved, problem, trend_hint)
  place <- stuck[[1]]$equations
  abort_hact(
    "no_equilibrium",
    c(
      "{describe_equation(place, problem$market$equations)} makes `{stuck[[1]]$unknowns}`",
      "grow or shrink without end. It would rest only at 0, where nothing could move it."
    ),
    c(trend_hint, "If you mean it to be 0, guess 0 in `unknowns`."), equations = place
  )
}
