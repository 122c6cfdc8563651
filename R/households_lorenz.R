#' @rdname inequality
#' @export
lorenz <- function(x, variable = "wealth", times = NULL) {
  undefined <- NULL
  columns <- at_times(x, times, function(frame) {
    atoms <- atoms_of(frame, variable)
    if (is.na(atoms$total)) undefined <<- atoms$mean
    lorenz_corners(atoms)
  })
  if (!is.null(undefined)) warn_no_shares(variable, undefined)
  new_variable_table(columns, "hact_lorenz", variable, x)
}

lorenz_corners <- function(atoms) {
  list(
    population = c(0, cumsum(atoms$mass)) / sum(atoms$mass),
    share = c(0, cumsum(atoms$mass * atoms$value)) / atoms$total
  )
}
