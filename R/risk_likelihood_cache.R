# A likelihood as an environment that remembers what each kind of parameter last led to.

# Its `values` are those of all parameters that it knows, with their `kinds`.
new_likelihood <- function(x, data, free, noise) {
  record <- check_risk(x)
  problem <- list2env(record[c("eq", "shocks", "period")])
  problem$sampling <- record[c("period", "sampling")]
  problem$observed <- read_observations(data, names(record$steady_state))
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

  problem$economy <- new_linear_economy(record$eq, record$shocks, record$period)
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
  record <- record_of(economy$eq)
  faced <- c(price_names, changeable_names(record$model), names(economy$points$shocks))
  if (is.null(record$equations$compiled) || name %in% faced) return(FALSE)
  all(vapply(c(values, mean(values)), function(value) {
    !is.null(derivatives_under(economy, stats::setNames(list(value), name)))
  }, TRUE))
}

# The market's derivatives under other parameters, or NULL if those move the steady state.
derivatives_under <- function(economy, changes) {
  parameters <- overwrite(record_of(economy$eq)$market$parameters, changes)
  at <- equations_at_points(economy$eq, economy$points, parameters)
  derivatives <- market_derivatives(economy, at$residuals, at$revaluation)
  # A calibration leaves its targets, such as zero inflation, off by a little.
  if (isTRUE(all(abs(derivatives$steady) <= 1e-5 * roles_of(economy$eq)$level_sizes))) derivatives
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
      update_economy(problem, values[kinds == "rule" | kinds == "steady"])
      covariances <- cached_covariances(problem, -log(persistence)) %*% values[kinds == "sd"]^2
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

update_economy <- function(problem, values) {
  if (identical(values, problem$known)) return(invisible())
  problem$known <- NULL
  steady <- values[names(values) %in% names(problem$values)[problem$kinds == "steady"]]
  derivatives <- if (identical(steady, problem$solved_at)) {
    if (length(values) == length(steady)) {
      problem$economy$derivatives
    } else {
      derivatives_under(problem$economy, as.list(values))
    }
  }
  if (is.null(derivatives)) {
    economy <- new_linear_economy(
      equilibrium_at(problem$eq, values), problem$shocks, problem$period
    )
    inherit_households(economy, problem$economy)
    problem$economy <- economy
    problem$solved_at <- steady
  } else {
    problem$economy$derivatives <- derivatives
  }
  problem$known <- values
}

equilibrium_at <- function(eq, values) {
  if (length(values) == 0) return(eq)
  changed <- suppressMessages(economy_near(eq, as.list(values)))
  suppressWarnings(solve_equilibrium(changed$model, changed$market), classes = "hact_warning")
}

# A new steady state of equations may leave households as they were, and their Jacobians with them.
inherit_households <- function(economy, old) {
  faced <- function(x) list(record_of(x$eq)$model, steady_terms(x$eq), x$scales)
  same <- is_equations(record_of(old$eq)$market) && economy$must_be_determinate &&
    isTRUE(all.equal(faced(economy), faced(old), tolerance = 1e-10))
  if (!same) return(release_economy(old))
  for (name in c("handle", "span", "times", "parked")) economy[[name]] <- old[[name]]
}

# With a column for each shock, at a standard deviation of 1.
cached_covariances <- function(problem, decays) {
  observed <- problem$observed
  if (prepare_economy(problem$economy, decays)) {
    problem$decays <- 0 * decays
    problem$covariances <- matrix(0, length(observed) * ncol(observed), length(decays))
  }
  for (shock in which(decays != problem$decays)) {
    response <- unit_response(problem$economy, shock, decays[[shock]], colnames(observed))
    found <- core_covariances(response, problem$sampling, nrow(observed) - 1)
    problem$covariances[, shock] <- from_core(found)$values
    problem$decays[shock] <- decays[[shock]]
  }
  problem$covariances
}
