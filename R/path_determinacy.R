# Whether an economy has exactly one bounded path, and what would give it one.

# The core's count of the economy's own steady state, or NULL where its market needs none.
path_count <- function(economy) {
  if (isTRUE(economy$is_determinate) || isTRUE(economy$rate_spikes)) return(NULL)
  economy$count <- economy$count %||% count_under(economy, NULL)
}

count_under <- function(economy, form) {
  from_economy(core_determinacy(economy$handle, bond_frequency(economy), form), economy)
}

bond_frequency <- function(economy) 0.5 / stable_step(economy)

# `count` is that of the steady state that a path ends in, and `changes` are the parameters there if
# that is another one. Without `explain`, no time is spent on a hint or a warning.
check_determinate <- function(economy, count = path_count(economy), changes = NULL,
                              explain = TRUE) {
  if (economy$structure$breaks_walras) count <- path_count(economy)
  if (explain && isTRUE(count$is_marginal)) {
    warn_hact(
      "marginal", "The economy is at the edge of determinacy: a root is so near the imaginary axis",
      "that another grid could change the verdict, and responses may be very sensitive.",
      hint = "Make a rule for the rate or for taxes stronger, or compare a finer grid."
    )
  }
  if ((count$winding_number %||% 0) == 0) return(invisible())
  winding <- count$winding_number
  abort_hact(
    if (winding > 0) "indeterminate" else "explosive",
    c(
      if (is.null(changes)) "The economy is" else "At the last values of `paths`, the economy is",
      if (winding > 0) {
        "indeterminate: it has many bounded paths, not one."
      } else {
        "explosive: it has no bounded path."
      }
    ),
    if (explain) "{economy$cure %||% cure_for(economy, winding, changes)}",
    spare_paths = winding, winding_number = winding
  )
}

# Each change that a hint names has been tried.
cure_for <- function(economy, winding, changes) {
  unrevalued <- unrevalued_names(economy)
  if (economy$structure$breaks_walras) {
    return(paste(
      "The assets that exist can jump with", paste0(unrevalued, ","),
      "but households' wealth does not",
      "jump with it. Give a `revaluation` that is the value of their assets over its `steady()`",
      "value, or add to `states` what cannot jump."
    ))
  }
  if (!is.null(changes)) {
    return(sprintf("Let %s end at other values.", ticked(names(changes))))
  }
  cures <- c(
    # That lifts one condition at time 0, which is what is lacking.
    if (winding == -1) sprintf("with a `revaluation` by which wealth jumps with %s", unrevalued),
    number_cures(economy), state_cures(economy, winding)
  )
  if (length(cures) == 0) {
    return(paste(
      "No single number or state was found that cures it. Look for a rule that is missing:",
      if (winding > 0) {
        "one that moves the real rate with inflation or output."
      } else {
        "one that brings a stock, such as debt, back."
      }
    ))
  }
  paste0("It has one ", paste(utils::head(cures, 3), collapse = ", or "), ".")
}

unrevalued_names <- function(economy) {
  names <- unique(names(economy$unknowns)[economy$structure$unrevalued])
  if (length(names) == 0) return(character())
  if (all(is.na(names))) "the expression inside `d()`" else ticked(names[!is.na(names)])
}

state_cures <- function(economy, winding) {
  differentiated <- differentiated_names(economy$equations)
  names <- if (winding < 0) {
    economy$states
  } else {
    setdiff(intersect(names(economy$unknowns), differentiated), economy$states)
  }
  cures <- Filter(function(name) {
    form <- form_in_time(economy)
    form$is_state <- xor(form$is_state, names(economy$unknowns) == name)
    is_cured(economy, form)
  }, names)
  sprintf(
    if (winding < 0) {
      "if `%s` can jump, and so is not in `states`"
    } else {
      "if `%s` cannot jump, and so is in `states`"
    },
    cures
  )
}

is_cured <- function(economy, form) {
  count <- tryCatch(count_under(economy, form), hact_error = function(e) NULL)
  isTRUE(count$winding_number == 0) && !count$is_marginal && !count$is_unpaid
}

# So many numbers are tried, and so many of them in a steady state of their own.
most_numbers_tried <- 12
most_cures_solved <- 4

# Parameters and typed numbers, those first that leave the steady state most nearly as it is, as the
# coefficients of rules do. A change of sign comes last among equals.
number_cures <- function(economy) {
  knobs <- number_knobs(economy)
  misses <- vapply(
    knobs, function(knob) steady_miss(economy, knob$form(1.5 * knob$value + 0.01)), 1
  )
  trials <- do.call(c, lapply(utils::head(order(misses), most_numbers_tried), function(k) {
    x <- knobs[[k]]$value
    values <- signif(c(x * c(2, 0.5), x + c(1, -1), x * c(4, 0.25), x + c(0.1, -0.1), -x), 3)
    values <- unique(values[order(values * x < 0)])
    value <- Find(function(value) is_cured(economy, knobs[[k]]$form(value)), values)
    if (!is.null(value)) {
      list(list(knob = knobs[[k]], value = value, miss = misses[k], flips = value * x < 0))
    }
  }))
  field <- function(name) vapply(trials, function(trial) as.double(trial[[name]]), 1)
  trials <- utils::head(
    trials[order(field("miss") > 0, field("flips"), field("miss"))], most_cures_solved
  )
  trials <- Filter(
    function(x) x$miss == 0 || is_cured_afresh(economy, x$knob$market(x$value)), trials
  )
  vapply(utils::head(trials, 2), function(trial) trial$knob$describe(trial$value), "")
}

# For each number: its `value`, and functions of another value that give the `form`, the `market`
# and a description.
number_knobs <- function(economy) {
  market <- record_of(economy$eq)$market
  faced <- c(price_names, changeable_names(economy$model), economy$compiled$means$arguments)
  names <- setdiff(names(economy$parameters), c(faced, economy$moving))
  of_parameters <- lapply(names, function(name) {
    list(
      value = economy$parameters[[name]],
      form = function(x) form_in_time(economy, replace(economy$parameters, name, x)),
      market = function(x) {
        with_values(economy$model, market, stats::setNames(list(x), name))$market
      },
      describe = function(x) sprintf("with `%s` = %s", name, num(x))
    )
  })
  graph <- economy$compiled$graph
  literals <- graph$literals[graph$literals < max(economy$compiled$residuals)]
  c(of_parameters, lapply(if (!is.null(market$equations)) literals, function(node) {
    compiled <- function(x) {
      compiled <- economy$compiled
      compiled$graph$nodes[[node]][3] <- x
      compiled
    }
    value <- graph$nodes[[node]][3]
    label <- equation_labels(economy$equations)[which(economy$compiled$residuals > node)[1]]
    list(
      value = value, form = function(x) form_in_time(economy, compiled = compiled(x)),
      market = function(x) replace(market, "compiled", list(compiled(x))),
      describe = function(x) sprintf("with %s in place of %s in %s", num(x), num(value), label)
    )
  }))
}

# The largest share of its terms by which an equation of `form` misses at the economy's steady
# state. A calibration leaves its targets, such as zero inflation, off by a little, and that counts
# as 0.
steady_miss <- function(economy, form) {
  found <- core_residuals(form, rate_unit(economy$model))
  miss <- max(0, (abs(found$residuals) / found$sizes)[found$residuals != 0])
  if (is.na(miss)) Inf else if (miss > 10 * steady_accuracy) miss else 0
}

is_cured_afresh <- function(economy, market) {
  market <- market_kind(market)$near(market, record_of(economy$eq)$unknowns)
  tryCatch(
    {
      eq <- suppressMessages(suppressWarnings(solve_equilibrium(economy$model, market)))
      other <- new_economy(eq, character())
      on.exit(release_economy(other))
      path_count(other)$winding_number == 0
    },
    hact_error = function(e) FALSE
  )
}
