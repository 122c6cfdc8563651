# The targets of a calibration: their names, their weights, and how far an equilibrium misses them.

# The statistics that are targets by name. Each function gives several at the cost of one.
named_statistics <- local({
  measures <- c("gini", "top_1", "top_10", "bottom_50")
  inequality_of <- function(variable) {
    function(frame) unlist(measure_inequality(atoms_of(frame, variable))[measures])
  }
  list(
    list(names = measures, measure = inequality_of("wealth")),
    list(names = paste0("net_worth_", measures), measure = inequality_of("net_worth")),
    list(
      names = c("poor_hand_to_mouth", "wealthy_hand_to_mouth", "hand_to_mouth"),
      measure = function(frame) unlist(hand_to_mouth(frame))
    ),
    list(names = "tail_exponent", measure = function(frame) lowest_tail_exponent(record_of(frame)))
  )
})

# Whether each of `targets` is a statistic, or one of its numbers.
is_from <- function(targets, statistic) {
  targets == statistic | startsWith(targets, paste0(statistic, "."))
}

# Returns the targets' `values`, the `scales` that make weighted relative misses of those that
# `count`, and the user's `statistics` and the `named` ones that they need.
check_targets <- function(targets, weights, statistics, columns, parameters) {
  statistics <- check_statistics(statistics, columns)
  check_given(targets, "targets")
  targets <- check_numbers(if (is.list(targets)) unlist(targets) else targets, "targets")
  given <- names(targets) %||% ""
  own <- unlist(lapply(names(statistics), function(x) given[is_from(given, x)]))
  named <- unlist(lapply(named_statistics, `[[`, "names"))
  check_names(targets, "targets", unique(c(columns, names(statistics), own, named)))
  weights <- check_weights(weights, targets)
  count <- weights > 0
  if (sum(count) < parameters) {
    abort_input(
      "`targets` has {sum(count)} element{?s}", if (!all(count)) "with a positive weight,",
      "and `free` has {parameters}.",
      hint = "Give at least one target for each free parameter."
    )
  }
  is_fit <- sum(count) > parameters
  sizes <- ifelse(targets == 0, 1, abs(targets))
  list(
    values = targets, count = count, is_fit = is_fit,
    scales = unname(if (is_fit) sqrt(weights / max(weights)) / sizes else 1 / sizes),
    statistics = statistics[vapply(names(statistics), function(x) any(is_from(given, x)), TRUE)],
    named = Filter(function(x) any(x$names %in% setdiff(given, c(columns, own))), named_statistics)
  )
}

# In the order of `targets`.
check_weights <- function(weights, targets) {
  if (is.null(weights)) return(rep(1, length(targets)))
  weights <- check_numbers(if (is.list(weights)) unlist(weights) else weights, "weights")
  if (length(weights) != length(targets) || any(weights < 0)) {
    abort_input(
      "`weights` must have a nonnegative number for each of the {length(targets)} `targets`,",
      "not {toString(num(weights))}."
    )
  }
  if (is.null(names(weights))) return(weights)
  check_names(weights, "weights", names(targets))[names(targets)]
}

reads_households <- function(targets) length(targets$statistics) + length(targets$named) > 0

# The targets' values in `eq`, of which only the columns are read unless they need its households.
reached_in <- function(eq, targets) {
  named <- lapply(targets$named, function(x) {
    stats::setNames(x$measure(record_of(eq)$households), x$names)
  })
  found <- c(unlist(unclass(eq)), compute_statistics(targets$statistics, eq), unlist(named))
  wanted <- names(targets$values)
  if (!all(wanted %in% names(found))) check_names(targets$values, "targets", names(found))
  found[wanted]
}

weighted_misses <- function(reached, targets) {
  misses <- ((reached - targets$values) * targets$scales)[targets$count]
  replace(misses, !is.finite(misses), Inf)
}

# With two assets, the plain names of inequality are easily taken for those of net worth.
liquid_note <- function(targets, model) {
  liquid <- intersect(names(targets$values), named_statistics[[1]]$names)
  liquid <- setdiff(liquid, names(targets$statistics))
  if (length(liquid) == 0 || !has_illiquid(model)) return(NULL)
  sprintf(
    "%s %s of liquid wealth. For both assets, use `net_worth_%s`.",
    ticked(liquid), if (length(liquid) == 1) "is that" else "are those", liquid[1]
  )
}
