# What an estimate records of its precision, and the warnings where it has little or none.

# Returns `vcov`, and by side and parameter the `limits` of intervals and whether they are `open`.
# `f` is the likelihood on the cube, and `scales` are those of cube_scale().
precision_at <- function(f, peak, scales) {
  terms <- names(scales)
  found <- invert_information(curvature_at(f, peak), length(terms))
  slopes <- unlist(Map(function(scale, u) scale$slope(u), scales, peak$point))
  known <- found$identified
  vcov <- matrix(NA_real_, length(terms), length(terms), dimnames = list(terms, terms))
  vcov[known, known] <- (found$general * outer(slopes, slopes))[known, known]
  open <- flat_sides(f, peak, found)
  limits <- vapply(seq_along(terms), function(k) {
    ends <- if (k %in% known) domain_along(f, peak$point, k, sqrt(found$general[k, k])) else 0:1
    vapply(ends, scales[[k]]$from, numeric(1))
  }, numeric(2))

  warn_of_edges(terms[found$edge], length(known) > 0)
  warn_of_ridges(found$ridges * slopes, found$held, from_cube(scales, peak$point))
  warn_of_weakness(terms[colSums(open) > 0])
  list(vcov = vcov, limits = limits, open = open)
}

domain_reach <- 4 # Standard errors: as far as an interval of 99.99% goes
domain_halvings <- 10 # Finds an edge within a hundredth of a standard error

# The ends of the cube in coordinate `k`, or by bisection those of the function's domain if they are
# within reach: a rule may have to stay active, or an elasticity positive.
domain_along <- function(f, point, k, error) {
  has_value <- function(u) is.finite(f(replace(point, k, u)))
  vapply(0:1, function(face) {
    outer <- min(max(point[k] + (2 * face - 1) * domain_reach * error, 0), 1)
    if (has_value(outer)) return(face)
    inner <- point[k]
    for (halving in seq_len(domain_halvings)) {
      middle <- (inner + outer) / 2
      if (has_value(middle)) inner <- middle else outer <- middle
    }
    inner
  }, numeric(1))
}

warn_of_edges <- function(terms, has_others) {
  if (length(terms) == 0) return(invisible())
  warn_hact(
    "undefined", "The estimate of {ticked(terms)} lies on a bound, or where the economy",
    "ceases to have one path, so it has no standard error.",
    if (has_others) "Those of the others take it as known.",
    hint = "Widen its bounds in `free`, or fix it at that value."
  )
}

# `ridges` are in the parameters' own units, and each moves one of the `held` ones.
warn_of_ridges <- function(ridges, held, estimates) {
  if (length(held) == 0) return(invisible())
  sentences <- mapply(describe_ridge, asplit(ridges, 2), held, MoreArgs = list(estimates))
  warn_hact(
    "undefined", "The data do not pin down {ticked(names(estimates)[rowSums(ridges != 0) > 0])},",
    "so there is no standard error.", sentences,
    hint = "Take {ticked(names(estimates)[held])} out of `free`, or add a series that bears on it."
  )
}

describe_ridge <- function(ridge, lead, estimates) {
  moved <- c(lead, setdiff(which(ridge != 0), lead))
  terms <- paste0("`", names(estimates)[moved], "`")
  if (length(moved) == 1) return(paste0("The likelihood is flat in ", terms, "."))
  in_percent <- all(estimates[moved] > 0)
  sizes <- if (in_percent) ridge[moved] / estimates[moved] else ridge[moved]
  sizes <- sizes / sizes[1]
  changes <- paste0(
    terms, ifelse(sizes > 0, " rises by ", " falls by "), num(abs(sizes), 2), if (in_percent) "%"
  )
  paste0("The likelihood is flat where ", paste(changes, collapse = " and "), ".")
}

warn_of_weakness <- function(terms) {
  if (length(terms) == 0) return(invisible())
  warn_hact(
    "weak", "The data say little about {ticked(terms)}: two standard errors away, the likelihood",
    "has hardly fallen. On that side `confint()` runs to the bound.",
    hint = "Use a longer sample or another series, or free fewer parameters."
  )
}
