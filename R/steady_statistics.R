# Users' own statistics of an equilibrium, for calibration and sweeps.

check_statistics <- function(statistics, taken) {
  if (is.null(statistics)) return(list())
  if (!is.list(statistics) || !all(vapply(statistics, is.function, logical(1)))) {
    abort_input(
      "`statistics` must be a named list of functions, not {describe(statistics)}.",
      hint = "For example, `list(gini = function(eq) inequality(eq)$gini)`."
    )
  }
  clash <- intersect(names(check_names(statistics, "statistics")), taken)
  if (length(clash) > 0) abort_input("`statistics` has {ticked(clash)}, which is a column already.")
  statistics
}

# One named vector. A statistic with several numbers has their names or places after its own.
compute_statistics <- function(statistics, eq) {
  values <- lapply(names(statistics), function(name) {
    value <- statistics[[name]](eq)
    numbers <- if (is.list(value)) unlist(unclass(value)) else value
    if (length(numbers) == 0 || !(is.numeric(numbers) || is.logical(numbers))) {
      abort_input(
        "The function `{name}` of `statistics` must return numbers, not {describe(value)}."
      )
    }
    labels <- names(numbers) %||% character(length(numbers))
    labels <- ifelse(nzchar(labels), labels, seq_along(numbers))
    labels <- if (length(numbers) == 1) name else make.unique(paste(name, labels, sep = "."))
    stats::setNames(as.double(numbers), labels)
  })
  unlist(values) %||% numeric()
}
