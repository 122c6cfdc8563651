#' Profiles by age
#'
#' Means and inequality within each cohort of a [life_cycle()]. Types are pooled, and those with no
#' age are left out.
#'
#' @param x A data frame from [solve_equilibrium()] or [solve_fpk()].
#' @return A data frame with one row per `age`: its `mass`, which sums to 1 and so grows with the
#'   step; its mean `assets`, `consumption`, `income`, `hours` and any `risky` or `other_income`;
#'   the share `constrained` at the limit; and the `sd`, `gini`, `top_1`, `top_10` and `bottom_50`
#'   of its wealth. Those but `sd` are `NA` where mean wealth is not positive, as at birth.
#' @examples
#' model <- ha_model(
#'   epstein_zin(5, 0.5, 0.03), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 200),
#'   life = life_cycle(c(25, 85), retirement = 65, pension = 0.4)
#' )
#' profiles <- by_age(solve_fpk(solve_hjb(model, r = 0.03)))
#' profiles[profiles$age %in% c(35, 50, 65, 80), ]
#' plot(profiles)
#' @export
by_age <- function(x) {
  frame <- households_of(x)
  model <- record_of(frame)$model
  blocks <- Filter(function(block) "age" %in% names(block$columns), blocks_of(frame))
  if (length(blocks) == 0) abort_input("`x` has no ages: its model needs a `life_cycle()`.")
  ages <- sort(unique(unlist(lapply(blocks, ages_of))))
  weights <- lapply(blocks, cohort_weights, ages)
  mass <- Reduce(`+`, lapply(weights, rowSums))
  mean_of <- function(name) {
    Reduce(`+`, Map(function(block, weight) {
      c(weight %*% block$by_age[[name]])
    }, blocks, weights)) / mass
  }
  parts <- Filter(function(part) has_part(model, part), c("risky", "other_income"))
  means <- lapply(
    stats::setNames(nm = c("assets", "consumption", "earnings", "hours", parts, "constrained")),
    mean_of
  )
  names(means)[3] <- "income"
  means$income <- means$income + blocks[[1]]$terms$transfer

  shown <- c("wealth", "consumption", intersect(c("hours", "risky"), names(frame)))
  atoms <- lapply(stats::setNames(nm = shown), atoms_by_age, blocks, weights)
  # Rounding leaves the mean at birth beside zero.
  least <- solver_noise * max(abs(means$assets))
  spread <- lapply(atoms$wealth, function(own) {
    if (own$mean < least) own$total <- NA_real_
    measure_inequality(own)[-1]
  })
  quantiles <- lapply(atoms, function(by_age) {
    t(vapply(by_age, band_quantiles, numeric(5)))
  })
  columns <- c(list(age = ages, mass = mass / sum(mass)), means, do.call(Map, c(list(c), spread)))
  new_table(columns, "hact_by_age", list(ages = ages, quantiles = quantiles))
}

# Interpolated between atoms, so that bands are not jagged.
band_quantiles <- function(atoms) {
  probs <- c(0.1, 0.25, 0.5, 0.75, 0.9)
  if (length(atoms$value) == 1) return(rep(atoms$value, 5))
  stats::approx(
    cumsum(atoms$mass) - atoms$mass / 2, atoms$value, probs, rule = 2, ties = "ordered"
  )$y
}

# The mass that each of the block's cohorts, by column, gives to each of `ages`. Between its own
# ages a cohort's mass is shared out linearly, which keeps the total and all means.
cohort_weights <- function(block, ages) {
  own <- ages_of(block)
  mass <- colSums(matrix(block$columns$mass, cohort_size(block)))
  if (identical(own, ages)) return(diag(mass))
  inside <- which(ages >= own[1] & ages <= max(own))
  steps <- diff(ages[inside])
  widths <- (c(0, steps) + c(steps, 0)) / 2
  at <- locate(own, ages[inside], 1L)
  weights <- matrix(0, length(ages), length(own))
  weights[cbind(inside, at$row)] <- (1 - at$share) * widths
  weights[cbind(inside, at$row + 1L)] <- at$share * widths
  weights * rep(mass / colSums(weights), each = length(ages))
}

atoms_by_age <- function(variable, blocks, weights) {
  values <- lapply(blocks, variable_of, variable)
  lapply(seq_len(nrow(weights[[1]])), function(place) {
    cohorts <- do.call(c, Map(function(block, own, weight) {
      lapply(which(weight[place, ] > 0), function(k) {
        mass <- block$columns$mass[cohort_rows(block, k)]
        list(value = own[cohort_rows(block, k)], mass = weight[place, k] * mass / sum(mass))
      })
    }, unname(blocks), values, weights))
    mass <- unlist(lapply(cohorts, `[[`, "mass"))
    sorted_atoms(unlist(lapply(cohorts, `[[`, "value")), mass / sum(mass))
  })
}
