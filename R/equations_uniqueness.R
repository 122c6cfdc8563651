# Whether equations fix their steady state. They do not where their Jacobian, with households'
# response, is singular.

# Singular values, with equations and unknowns in their typical sizes. A search's Jacobian is only
# good enough to rule a singular one out. Central differences leave about 1e-6 of noise.
suspect_jacobian <- 0.01
singular_jacobian <- 2e-5
zero_derivative <- 1e-8

# Equations that hold at any scale are solved exactly only by an economy of size zero. A wage that
# ends below this share of its guess is a sign of that.
collapsed_wage <- 0.01

# Returns `solved` if its steady state is the only one nearby. Otherwise one unknown is held at its
# guess in place of one equation, and if all then hold, the result names those that are `free`.
single_steady_state <- function(solved, problem) {
  has_failed <- !is.null(solved[["failure"]])
  if (has_failed && solved$failure != "system_not_cleared") abort_unsolved(solved, problem)
  point <- if (has_failed) nearest_point(solved)$unknowns else solved$unknowns
  point <- all_unknowns(problem$market, point)
  stuck <- stuck_at_zero(solved, point, problem)
  if (length(stuck) > 0) return(unstuck_steady_state(stuck, solved, problem))
  has_collapsed <- isTRUE(point["w"] < collapsed_wage * problem$guess["w"])
  if (has_failed || has_collapsed) {
    return(doubtful_steady_state(solved, point, problem, has_collapsed))
  }
  if (weakest_direction(solved$jacobian)$value > suspect_jacobian) return(solved)
  weakest <- weakest_at(point, problem)
  if (!is_singular(weakest, point, problem)) return(solved)
  pinned_steady_state(weakest, problem) %||% c(solved, list(free = weakest$unknowns))
}

# A search can fail, or shrink the economy to nothing at `point`, because nothing fixes the scale.
doubtful_steady_state <- function(solved, point, problem, has_collapsed) {
  weakest <- weakest_at(point, problem)
  pinned <- if (!is.null(weakest)) pinned_steady_state(weakest, problem)
  if (!is.null(pinned)) return(pinned)
  if (has_collapsed && !isTRUE(weakest$value > suspect_jacobian)) abort_collapsed(point)
  if (!is.null(solved[["failure"]])) abort_unsolved(solved, problem)
  solved
}

# The least singular `value`, and the places of the `equations` and `unknowns` that take part in its
# vectors, the weightiest first.
weakest_direction <- function(jacobian) {
  if (length(jacobian) == 0 || !all(is.finite(jacobian))) return(list(value = 0))
  parts <- svd(jacobian)
  last <- nrow(jacobian)
  taking_part <- function(x) utils::head(order(-abs(x)), sum(abs(x) > 1e-3 * max(abs(x))))
  list(
    value = parts$d[last], equations = taking_part(parts$u[, last]),
    unknowns = taking_part(parts$v[, last])
  )
}

# Poor typical sizes, as among very fast equations, can make a singular value small too. This is the
# change that makes the matrix singular under the best scaling (Bauer, 1963): relative in rows that
# are exact, and absolute in those that carry households' noise.
distance_to_singular <- function(jacobian, is_noisy) {
  jacobian[abs(jacobian) < zero_derivative] <- 0
  inverse <- tryCatch(solve(jacobian), error = function(e) NULL)
  if (is.null(inverse)) return(0)
  1 / max(Mod(eigen(abs(inverse) %*% (abs(jacobian) + is_noisy), only.values = TRUE)$values))
}

# weakest_direction() at `point`, by the places of the equations as written and the names of the
# unknowns. It is NULL if households cannot be solved there.
weakest_at <- function(point, problem) {
  setting <- steady_setting(problem$model, problem$market, point)
  found <- core_steady_jacobian(setting$types, setting$form)
  weakest <- weakest_direction(found[["jacobian"]])
  if (is.null(weakest$equations)) return(NULL)
  outline <- core_outline(setting$form, rate_unit(setting$model), FALSE)
  weakest$value <- max(weakest$value, distance_to_singular(found$jacobian, outline$reads_means))
  weakest$equations <- outline$equations[weakest$equations]
  weakest$unknowns <- intersect(
    names(point)[outline$unknowns[weakest$unknowns]], names(problem$market$unknowns)
  )
  reads <- lapply(problem$market$equations[weakest$equations], all.vars)
  is_walras <- all(c("assets", "consumption") %in% unlist(reads))
  if (is_walras && weakest$value < singular_jacobian) {
    abort_repeated(sort(weakest$equations), problem$market)
  }
  weakest
}

# A grid has a scale of its own, which can be all that fixes the economy's. The least singular value
# is then the grid's error, and changes by much of itself on one that is twice as fine.
is_singular <- function(weakest, point, problem) {
  if (is.null(weakest) || weakest$value > suspect_jacobian) return(FALSE)
  if (weakest$value < singular_jacobian) return(TRUE)
  problem$model <- update.hact_model(problem$model, n = 2 * types_of(problem$model)[[1]]$grid$n)
  isTRUE(abs(weakest_at(point, problem)$value / weakest$value - 1) > 1 / 3)
}

pinned_steady_state <- function(weakest, problem) {
  name <- setdiff(weakest$unknowns, problem$pins)[1]
  place <- weakest$equations[weakest$equations <= length(problem$market$equations)][1]
  if (is.na(name) || is.na(place)) return(NULL)
  held <- problem
  # The equation stays in, with no weight, so that its means keep their numbers.
  held$market <- with_equations_as(problem$market, place, function(gap) {
    bquote(0 * .(gap) + .(as.name(name)) - .(problem$guess[[name]]))
  })
  held$search <- function(guess, equations = held$market$compiled, ...) {
    problem$search(guess, equations, ...)
  }
  pinned <- held$search(problem$guess)
  # Each further state may be free too, as two price levels are.
  held$pins <- c(problem$pins, name)
  if (name %in% problem$market$states && !all(problem$market$states %in% held$pins)) {
    pinned <- tryCatch(single_steady_state(pinned, held), hact_error = function(e) pinned)
  }
  if (!is.null(pinned[["failure"]])) return(NULL)
  misses <- steady_misses(pinned$setting, problem$market, pinned$unknowns, pinned$all_means)
  if (!isTRUE(max(misses$shares) <= steady_accuracy)) return(NULL)
  point <- all_unknowns(problem$market, pinned$unknowns)
  there <- weakest_at(point, problem)
  pinned$free <- union(pinned[["free"]], if (is_singular(there, point, problem)) there$unknowns)
  pinned
}

# `record` is that of an equilibrium.
warn_if_not_single <- function(record) {
  if (length(record[["rival"]]) > 0) {
    if (is.null(record$market$unknowns)) {
      warn_hact(
        "multiple", "The steady state is not unique: the market also clears near",
        "r = {num(record$rival, 2)}. This one has the higher rate.",
        hint = "`asset_curves()` shows both. For the other, start `market_equations()` near it."
      )
    } else {
      warn_hact(
        "multiple", "The steady state is not unique: there is another with",
        "{format_values(as.list(record$rival))}. This one is nearer to the guess.",
        hint = "Other guesses in `unknowns` lead to the other."
      )
    }
  }
  free <- record[["free"]]
  if (length(free) == 0) return(invisible())
  warn_hact(
    "multiple", "The steady state is not unique: the equations still hold when",
    "{ticked(free)} {if (length(free) > 1) 'move' else 'moves'}.",
    "This is one of many, near the guess.",
    hint = c(
      "That is as it should be for a price level. Otherwise fix the scale or the level with a",
      "number, as by making `{free[1]}` a parameter."
    )
  )
}

abort_collapsed <- function(point) {
  abort_hact(
    "no_equilibrium",
    c(
      "The search found no steady state but an economy of size zero: `w` fell to",
      "{num(point[['w']], 2)}. The equations seem to hold at any scale or at none."
    ),
    "Fix the scale with a number, and free a rate such as `r` or `rho` in its place."
  )
}
