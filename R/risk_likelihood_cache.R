# A likelihood as an environment that remembers what each kind of parameter last led to.

# Its `values` are those of all parameters that it knows, with their `kinds`.
new_likelihood <- function(x, data, free, noise) {
  record <- check_risk(x)
  problem <- list2env(record[c("eq", "shocks", "period")])
  problem$sampling <- record[c("period", "sampling")]
  problem$observed <- read_sample(data, record)
  noise <- read_noise(noise, colnames(problem$observed))
  own <- list(
    persistence = shock_values(record$shocks, "persistence"),
    sd = shock_values(record$shocks, "sd"), noise = noise
  )
  kinds <- rep(names(own), lengths(own))
  values <- stats::setNames(unlist(own), paste(unlist(lapply(own, names)), kinds, sep = "."))
  economy <- fitted(record$eq)
  problem$bounds <- check_free(free, economy$model, economy$market, names(values))
  others <- setdiff(colnames(problem$bounds), names(values))
  unknown <- intersect(others, names(economy$market$unknowns))
  if (length(unknown) > 0) {
    abort_input("{ticked(unknown)} is an unknown of the market, so it cannot be free.")
  }

  warn_if_point_sampled(x, colnames(problem$observed))
  problem$economy <- new_linear_economy(record$eq, record$shocks, record$period, explain = FALSE)
  problem$values <- c(values, current_values(economy$model, economy$market, problem$bounds)[others])
  is_rule <- vapply(others, function(name) {
    spares_steady_state(problem$economy, name, problem$bounds[, name])
  }, TRUE)
  problem$kinds <- c(kinds, ifelse(is_rule, "rule", "steady"))
  problem$places <- match(colnames(problem$bounds), names(problem$values))
  problem$known <- problem$values[problem$kinds %in% c("rule", "steady")]
  problem$solved_at <- problem$values[problem$kinds == "steady"]

  widest <- replace(problem$values, problem$places, problem$bounds[2, ])
  check_enough_shocks(
    stats::setNames(widest[problem$kinds == "noise"], names(noise)),
    sum(widest[problem$kinds == "sd"] > 0)
  )
  problem
}

# Whether the steady state solves the equations at these `values` of a parameter too.
spares_steady_state <- function(economy, name, values) {
  faced <- c(
    price_names, changeable_names(economy$model), economy$moving, economy$compiled$means$arguments
  )
  if (is.null(record_of(economy$eq)$market$equations) || name %in% faced) return(FALSE)
  all(vapply(c(values, mean(values)), function(value) {
    steady_miss(economy, form_in_time(economy, replace(economy$parameters, name, value))) == 0
  }, TRUE))
}

likelihood_at <- function(problem, parameters) {
  problem$failure <- NULL
  if (!isTRUE(all(parameters >= problem$bounds[1, ] & parameters <= problem$bounds[2, ]))) {
    return(-Inf)
  }
  values <- problem$values
  values[problem$places] <- parameters
  kinds <- problem$kinds
  persistence <- values[kinds == "persistence"]
  if (any(persistence <= 0 | persistence >= 1, values[kinds == "sd" | kinds == "noise"] < 0)) {
    return(-Inf)
  }
  value <- tryCatch(
    {
      covariances <- covariances_at(problem, values)
      levels <- problem$economy$levels[colnames(problem$observed)]
      log_density(problem$observed, levels, covariances, values[kinds == "noise"])
    },
    hact_error = function(condition) {
      problem$failure <- condition
      NA
    }
  )
  if (is.na(value)) -Inf else value
}

# Those of the observed series, without noise, at these `values` of all parameters.
covariances_at <- function(problem, values) {
  kinds <- problem$kinds
  update_economy(problem, values[kinds == "rule" | kinds == "steady"])
  cached_covariances(problem, -log(values[kinds == "persistence"])) %*% values[kinds == "sd"]^2
}

update_economy <- function(problem, values) {
  # A function that was saved by version 0.2.0 has an economy of another layout.
  if (is.null(problem$economy$compiled)) {
    problem$economy <- new_linear_economy(problem$economy$eq, problem$shocks, problem$period, FALSE)
    problem$known <- NULL
  }
  if (identical(values, problem$known)) return(invisible())
  problem$known <- problem$decays <- NULL
  economy <- problem$economy
  steady <- values[names(values) %in% names(problem$values)[problem$kinds == "steady"]]
  parameters <- overwrite(economy$parameters, values)
  is_same <- identical(steady, problem$solved_at)
  if (is_same && steady_miss(economy, form_in_time(economy, parameters)) == 0) {
    set_numbers(economy, parameters)
  } else {
    problem$solved_at <- NULL
    move_to(problem, equilibrium_at(problem$eq, values))
    problem$solved_at <- steady
  }
  problem$known <- values
}

# A new steady state of equations may leave households as they were, and their Jacobians with them.
move_to <- function(problem, eq) {
  old <- problem$economy
  market <- record_of(eq)$market
  arguments <- old$compiled$means$arguments
  faced <- function(x) {
    list(
      record_of(x)$model, steady_terms(x), c(as_plain(x), record_of(x)$market$parameters)[arguments]
    )
  }
  is_own <- !is.null(market$equations) && !old$gives_prices
  if (is_own && isTRUE(all.equal(faced(eq), faced(old$eq), tolerance = solver_noise))) {
    old$eq <- eq
    return(set_numbers(
      old, overwrite(old$parameters, numbers_of(market$parameters)),
      all_unknowns(market, record_of(eq)$unknowns)
    ))
  }
  problem$economy <- new_linear_economy(eq, problem$shocks, problem$period, explain = FALSE)
  release_economy(old)
}

equilibrium_at <- function(eq, values) {
  if (length(values) == 0) return(eq)
  changed <- suppressMessages(economy_near(eq, as.list(values)))
  suppressMessages(
    suppressWarnings(solve_equilibrium(changed$model, changed$market), classes = "hact_warning")
  )
}

# With a column for each shock, at a standard deviation of 1.
cached_covariances <- function(problem, decays) {
  observed <- problem$observed
  if (prepare_economy(problem$economy, decays) || is.null(problem$decays)) {
    problem$decays <- 0 * decays
    problem$covariances <- matrix(0, length(observed) * ncol(observed), length(decays))
  }
  for (shock in which(decays != problem$decays)) {
    response <- unit_response(problem$economy, shock, decays[[shock]], colnames(observed))
    found <- core_covariances(response, problem$sampling, nrow(observed) - 1)
    problem$covariances[, shock] <- from_moving_average(found, colnames(observed))$values
    problem$decays[shock] <- decays[[shock]]
  }
  problem$covariances
}
