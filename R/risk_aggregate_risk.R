#' An economy with recurring shocks
#'
#' To first order, the responses to surprises are the moving-average form of an economy that is
#' shocked all the time (Boppart, Krusell and Mitman, 2018; Auclert, Bardoczy, Rognlie and Straub,
#' 2021). This finds them, for [moments()], [simulate()][simulate.hact_risk] and
#' [estimate_economy()].
#'
#' **First order leaves out aggregate risk premia.** Households act as if no further aggregate
#' shock will come: they save nothing against one and ask no premium for bearing one, and means stay
#' at the steady state. `gamma` matters only through their own risks. A bound written with `max()`
#' is ignored, and `hact_warning_kink` says if a shock of two standard deviations reaches it.
#'
#' The solver chooses the dates. They reach `200 / rho`, or further if a shock lasts, and it checks
#' that every response has died out. Their error in a variance is about 1%, and up to 3% where the
#' economy cycles.
#'
#' @param eq A data frame from [solve_equilibrium()].
#' @param shocks A named list of independent shocks from [shock_ar1()]. Each name is a number that
#'   `paths` may move in [solve_transition()], and that can jump.
#' @param period A positive number: the length of one period of data; 0.25 is a quarter if rates
#'   are yearly.
#' @param sampling A string: `"average"` if data are means over each period, or `"point"` if they
#'   are values at its end. Flows stay in units per unit of time.
#' @param object A data frame from `aggregate_risk()`.
#' @param ... Not used.
#' @return A data frame with `shock`, `time` and each variable's deviation at that moment, after
#'   that shock has jumped by its `sd`. The variables are those of [impulse_response()] and the
#'   shocked parameters. Its `summary()` has a row for each `variable` that moves and each `shock`,
#'   with the `sd` that the shock alone would give the data, and its `share` of their variance.
#' @references Boppart, T., Krusell, P. and Mitman, K. (2018). Exploiting MIT shocks in
#'   heterogeneous-agent economies. *Journal of Economic Dynamics and Control* 89.
#'
#'   Auclert, A., Bardoczy, B., Rognlie, M. and Straub, L. (2021). Using the sequence-space Jacobian
#'   to solve and estimate heterogeneous-agent models. *Econometrica* 89(5).
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' shocks <- list(tfp = shock_ar1(0.8, 0.02), rho = shock_ar1(0.5, 0.01))
#' risk <- aggregate_risk(eq, shocks, period = 0.25)
#' plot(risk, c("output", "consumption"))
#' plot(risk, "variance")
#' @export
aggregate_risk <- function(eq, shocks, period = 1, sampling = "average") {
  check_equilibrium(eq)
  shocks <- check_shocks(shocks, eq)
  period <- check_number(period, "period", above = 0)
  sampling <- check_choice(sampling, "sampling", c("average", "point"))
  if ("shock" %in% names(record_of(eq)$market$unknowns)) {
    abort_input("The unknown `shock` has the name of a column of the result.", hint = "Rename it.")
  }
  economy <- new_linear_economy(eq, shocks, period)
  on.exit(release_economy(economy))
  warn_of_spikes(economy)
  warn_of_drifts(economy)
  warn_of_long_cycle(economy)
  decays <- -log(shock_values(shocks, "persistence"))
  variables <- names(economy$levels)
  sds <- shock_values(shocks, "sd")
  prepare_economy(economy, decays)
  responses <- lapply(seq_along(shocks), function(k) {
    unit_response(economy, k, decays[[k]], variables, c(1, -1) * shock_reach * sds[[k]])
  })
  for (k in seq_along(shocks)) {
    near <- near_response(economy, scaled_response(responses[[k]], sds[[k]]))
    audit_linear_budgets(economy, near, economy$times)
    warn_of_lone_first_date(economy, c(responses[[k]]$unknowns, responses[[k]]$means), list())
    cause <- sprintf("A shock to `%s` of %d standard deviations", names(shocks)[k], shock_reach)
    warn_of_omission(economy, responses[[k]]$omission, economy$times, cause)
  }
  if (sampling == "average") warn_of_expected(economy, unlist(lapply(responses, `[[`, "expected")))
  values <- do.call(rbind, Map(function(response, sd) sd * response$values, responses, sds))
  columns <- c(
    list(
      shock = rep(names(shocks), each = length(economy$times)),
      time = rep(economy$times, length(shocks))
    ),
    lapply(stats::setNames(seq_along(variables), variables), function(k) values[, k])
  )
  record <- list(
    eq = core_copy(eq), shocks = shocks, period = period, sampling = sampling,
    steady_state = economy$levels,
    impulses = Map(
      function(response, sd) stats::setNames(sd * response$impulses, variables), responses, sds
    )
  )
  new_solution(columns, "hact_risk", record)
}

# `places` are unknowns that could be meant as expected or as realised changes.
warn_of_expected <- function(economy, places) {
  if (length(places) == 0) return(invisible())
  warn_hact(
    "formula", "An equation makes `{names(economy$unknowns)[places[1]]}` the derivative of",
    "something that jumps with shocks. It is taken as the expected change, without those jumps.",
    hint = "For the realised change, put it alone on one side of that equation."
  )
}

warn_of_drifts <- function(economy) {
  if (length(economy$drifting) == 0) return(invisible())
  warn_hact(
    "undefined", "Shocks move {ticked(economy$drifting)} for good. What has a unit root has no",
    "variance, and is left out.",
    hint = "Report its growth instead, as in `growth ~ d(log({economy$drifting[1]}))`."
  )
}

# A kink within this many standard deviations of a shock is within its reach.
shock_reach <- 2

scaled_response <- function(response, size) {
  lapply(response[c("unknowns", "means", "parameters")], lapply, `*`, size)
}

check_risk <- function(x, name = "x") check_result(x, name, "hact_risk", "`aggregate_risk()`")

# By shock: the responses of `variables`, as unit_response() has them but at their own size.
responses_of <- function(x, variables) {
  shocks <- record_of(x)$shocks
  impulses <- record_of(x)[["impulses"]] %||% list(NULL)
  Map(function(name, persistence, impulses) {
    rows <- x$shock == name
    values <- do.call(cbind, lapply(.subset(x, variables), `[`, rows))
    impulses <- as.double(impulses[variables])
    list(times = x$time[rows], values = values, impulses = impulses, decay = -log(persistence))
  }, names(shocks), shock_values(shocks, "persistence"), impulses)
}

# Shocks give the derivative of what jumps an infinite variance at any one moment.
warn_if_point_sampled <- function(x, variables) {
  record <- record_of(x)
  has_impulse <- lapply(record[["impulses"]], function(x) x[variables] != 0)
  jumping <- variables[Reduce(`|`, has_impulse, FALSE)]
  if (record$sampling == "average" || length(jumping) == 0) return(invisible())
  warn_hact(
    "undefined",
    "{ticked(jumping)} is the derivative of something that shocks make jump, which has",
    "no value at a moment. This is its expected part alone.", hint = "Use `sampling = \"average\"`."
  )
}

# By shock: an array by lag, variable and other variable.
covariances_of <- function(x, variables, most_lag) {
  warn_if_point_sampled(x, variables)
  lapply(responses_of(x, variables), function(response) {
    values <- from_moving_average(
      core_covariances(response, record_of(x)[c("period", "sampling")], most_lag), variables
    )$values
    array(values, c(most_lag + 1, length(variables), length(variables)))
  })
}

#' @rdname aggregate_risk
#' @export
summary.hact_risk <- function(object, ...) {
  check_no_dots(...)
  record <- check_risk(object, "object")
  variables <- names(record$steady_state)
  variances <- vapply(
    covariances_of(object, variables, 0), function(x) diag(x[1, , ]), numeric(length(variables))
  )
  moves <- rowSums(variances) > 0
  variances <- variances[moves, , drop = FALSE]
  new_table(list(
    variable = rep(variables[moves], each = ncol(variances)),
    shock = rep(names(record$shocks), sum(moves)),
    sd = sqrt(c(t(variances))), share = c(t(variances / rowSums(variances)))
  ), "hact_variance")
}

#' @export
print.hact_risk <- function(x, ...) {
  if (!is_intact(x)) return(NextMethod())
  record <- record_of(x)
  data <- c(average = "means over periods of", point = "values at the ends of periods of")
  writeLines(c(
    paste("Aggregate risk to first order, seen as", data[[record$sampling]], num(record$period)),
    sprintf(
      "  %s: %s", names(record$shocks),
      vapply(record$shocks, function(shock) format_values(shock$arguments), "")
    ),
    ""
  ))
  print_rows(x, ...)
}
