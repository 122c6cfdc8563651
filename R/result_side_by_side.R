#' Several economies in one table
#'
#' Stacks results of one kind under their names. Its plot overlays them: the distribution of wealth
#' and the policies of the first and last income state, the deviations of paths from their own
#' steady states, or profiles by age.
#'
#' @param ... Named data frames: all from [solve_equilibrium()], all from [solve_hjb()] or
#'   [solve_fpk()], all from [solve_transition()] or [impulse_response()], or all from [by_age()].
#'   One named list of them will do too.
#' @return A data frame with a first column `economy`, a factor in the order given, and then the
#'   columns of all results. Those that a result lacks are `NA`.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' market <- aiyagari(0.95, 0.35, 0.1)
#' both <- side_by_side(
#'   Bold = solve_equilibrium(update(model, gamma = 2), market),
#'   Wary = solve_equilibrium(update(model, gamma = 10), market)
#' )
#' both
#' plot(both)
#' @export
side_by_side <- function(...) {
  results <- list(...)
  if (length(results) == 1 && is.list(results[[1]]) && !is.data.frame(results[[1]])) {
    results <- results[[1]]
  }
  if (length(results) == 0) abort_input("`...` needs at least one named result.")
  kinds <- c("hact_equilibrium", "hact_hjb", "hact_path", "hact_by_age")
  makers <- "`solve_equilibrium()`, `solve_hjb()`, a path or `by_age()`"
  Map(check_result, check_names(results, "..."), names(results), list(kinds), makers)
  kind <- unique(vapply(results, function(x) intersect(class(x), kinds)[1], ""))
  if (length(kind) > 1) {
    abort_input("`...` must be of one kind: equilibria, households, paths or profiles.")
  }

  rows <- vapply(results, nrow, integer(1))
  names <- setdiff(unique(unlist(lapply(results, names))), "economy")
  columns <- lapply(stats::setNames(nm = names), function(name) {
    unlist(Map(function(x, size) x[[name]] %||% rep(NA, size), results, rows), use.names = FALSE)
  })
  economy <- factor(rep(names(results), rows), names(results))
  record <- list(
    kind = kind,
    results = if (kind %in% kinds[1:2]) core_copy(results),
    steady = if (kind == "hact_path") lapply(results, function(x) record_of(x)$steady_state),
    breaks = unlist(lapply(results, function(x) record_of(x)[["breaks"]]), use.names = FALSE)
  )
  new_table(c(list(economy = economy), columns), "hact_comparison", record)
}
