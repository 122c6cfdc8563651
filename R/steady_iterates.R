#' The value at each iteration
#'
#' Shows how a method approached the solution. Howard-Newton keeps one iterate per policy, and the
#' Tarski-Kantorovich methods one per outer step, starting with a barrier. `"auto"` keeps its steps
#' on the model's own grid. For an equilibrium, these are the iterates at the final rate.
#'
#' @param x A data frame from [solve_hjb()], [solve_fpk()] or [solve_equilibrium()], solved with
#'   `control = solver_control(keep_iterates = TRUE)`.
#' @return A data frame with `iteration` (from 0), `wealth`, `state` and `value`.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' hjb <- solve_hjb(model, 0.02, method = "htk_up", control = solver_control(keep_iterates = TRUE))
#' plot(iterates(hjb))
#' @export
iterates <- function(x) {
  frame <- households_of(x, needs_mass = FALSE)
  columns <- by_type(frame, function(block) {
    values <- block$iterates
    if (length(values) == 0) {
      abort_input(
        "`x` was solved without keeping its iterates.",
        hint = "Solve again with `control = solver_control(keep_iterates = TRUE)`."
      )
    }
    c(
      list(iteration = rep(seq_along(values) - 1L, each = length(values[[1]]))),
      lapply(block$columns[c("wealth", "state")], rep, length(values)), list(value = unlist(values))
    )
  })
  new_table(columns, "hact_iterates")
}
