#' A heterogeneous-agent model
#'
#' Households with wealth `x` and income level `y` choose consumption `c`, and with `hours` also
#' hours `n`, which are otherwise 1. Their earnings after tax are `(1 - labor_tax) * (w * y * n)^(1
#' - progressivity)`, and their wealth moves at the rate
#'
#' `earnings + transfer + other income + r * x + borrowing_premium * min(x, 0) - c`.
#'
#' It may not fall below the grid's `lower` end. Prices and taxes come from a market in
#' [solve_equilibrium()], or from you in [solve_hjb()]. The parts after `grid` combine freely.
#'
#' @param preferences Preferences from [epstein_zin()] or [crra()].
#' @param income An income process from [income_poisson()], [income_markov()], [income_ar1()],
#'   [income_diffusion()] or [income_product()].
#' @param grid A grid from [wealth_grid()].
#' @param hours A choice of hours from [hours_separable()], [hours_ghh()] or [hours_leisure()], or
#'   `NULL`.
#' @param borrowing_premium A nonnegative number: what debt costs on top of `r`. It uses up goods.
#' @param other_income A flow from [other_income()], or `NULL`.
#' @param risky An asset from [risky_asset()], or `NULL`.
#' @param illiquid A second asset from [illiquid_asset()], or `NULL`.
#' @param life A life from [perpetual_youth()] or [life_cycle()], or `NULL` for an infinite one.
#' @return A model.
#' @seealso [update()][update.hact_model] to change parameters; [ha_population()] for several types;
#'   [hact-package] for size limits.
#' @examples
#' ha_model(
#'   preferences = epstein_zin(gamma = 4, psi = 0.5, rho = 0.05),
#'   income = income_poisson(levels = c(0.5, 1.5), rates = c(0.2, 0.2)),
#'   grid = wealth_grid(lower = -1),
#'   hours = hours_ghh(frisch = 0.5, disutility = 1),
#'   borrowing_premium = 0.06
#' )
#' @export
ha_model <- function(preferences, income, grid = wealth_grid(), hours = NULL, borrowing_premium = 0,
                     other_income = NULL, risky = NULL, illiquid = NULL, life = NULL) {
  parts <- list(
    preferences = check_part(
      preferences, "preferences", "hact_preferences", "`epstein_zin()` or `crra()`"
    ),
    income = check_part(income, "income", "hact_income", "`income_poisson()` or its relatives"),
    grid = check_part(grid, "grid", "hact_grid", "`wealth_grid()`")
  )
  optional <- function(x, name, makers) {
    if (!is.null(x)) check_part(x, name, paste0("hact_", name), makers)
  }
  parts$hours <- optional(hours, "hours", "`hours_separable()`, `hours_ghh()` or `hours_leisure()`")
  premium <- check_number(borrowing_premium, "borrowing_premium", least = 0)
  if (premium > 0) parts$borrowing_premium <- premium
  parts$other_income <- optional(other_income, "other_income", "`other_income()`")
  parts$risky <- optional(risky, "risky", "`risky_asset()`")
  parts$illiquid <- optional(illiquid, "illiquid", "`illiquid_asset()`")
  parts$life <- optional(life, "life", "`perpetual_youth()` or `life_cycle()`")
  check_combination(parts)
  new_part(parts, "hact_model")
}

optional_parts <- c("hours", "borrowing_premium", "other_income", "risky", "illiquid", "life")

check_combination <- function(model) {
  grid <- model$grid
  if (order_of(model) == 1 && has_parts(model)) {
    abort_input(
      "`order = 1` is the paper's scheme,",
      "which has no {ticked(intersect(optional_parts, names(model)))}.",
      hint = "Leave `order` NULL in `wealth_grid()`, or set it to 2."
    )
  }
  kind_of(model)$check(model)
  check_nodes(model)
  if (!is.null(model[["life"]]) && (grid$lower > 0 || isTRUE(grid$upper <= 0))) {
    abort_input(
      "With `life`, households are born with zero wealth, which lies outside the grid.",
      hint = "Let `lower` be 0 or less, and `upper` positive."
    )
  }
  if (!is.null(model[["other_income"]])) check_other_income(model)
}

check_model <- function(model) check_part(model, "model", "hact_model", "`ha_model()`")

#' @export
format.hact_model <- function(x, solved = NULL, ...) {
  parts <- lapply(x[intersect(optional_parts, names(x))], function(part) {
    if (is.numeric(part)) paste("Borrowing premium:", num(part)) else format(part)
  })
  c(
    format(x$preferences), format(x$income), unlist(parts, use.names = FALSE),
    format(liquid_grid(x), order = order_of(x), chosen = solved[[1]]$upper),
    kind_of(x)$format_other_grid(x, solved[[1]])
  )
}
