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
  if (!is_liquid(variable, x)) return(new_table(columns, "hact_lorenz", list(variable = variable)))
  record <- list(variable = "liquid wealth", note = liquid_wealth_note)
  new_table(columns, c("hact_lorenz", "hact_noted"), record)
}

lorenz_corners <- function(atoms) {
  list(
    population = c(0, cumsum(atoms$mass)) / sum(atoms$mass),
    share = c(0, cumsum(atoms$mass * atoms$value)) / atoms$total
  )
}
