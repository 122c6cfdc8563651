# Wald intervals, each on a scale that keeps it within what its parameter can be.

#' @rdname estimate_economy
#' @importFrom stats confint
#' @export
confint.hact_estimate <- function(object, parm = NULL, level = 0.95, ...) {
  check_no_dots(...)
  record <- check_estimate(object)
  level <- check_number(level, "level", above = 0, below = 1)
  terms <- object$term
  tails <- (1 + c(-1, 1) * level) / 2
  ends <- vapply(seq_along(terms), function(k) {
    kind <- names(Filter(function(values) terms[k] %in% names(values), record$values))
    reach <- stats::qnorm(tails) * object$std.error[k]
    wald_interval(object$estimate[k], reach, kind, record$risk$period)
  }, numeric(2))
  # Estimates of version 0.2.0 did not keep their bounds.
  limits <- record[["limits"]]
  if (!is.null(limits)) {
    ends[record$open] <- limits[record$open]
    ends[] <- pmin(pmax(ends, limits[c(1, 1), ]), limits[c(2, 2), ])
  }
  percent <- format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3)
  dimnames(ends) <- list(paste(percent, "%"), terms)
  if (is.numeric(parm)) parm <- terms[parm]
  t(ends)[check_choice(parm %||% terms, "parm", terms, several = TRUE), , drop = FALSE]
}

# By the delta method, with `reach` below and above in the parameter's own units. Near a unit root
# the data fix the size of surprises, so 1 / sd moves with the angle of persistence_interval().
# Noise may well be zero, and there the likelihood is smooth in its variance.
wald_interval <- function(estimate, reach, kind, period) {
  switch(kind,
    persistence = persistence_interval(estimate, reach, period),
    sd = estimate / pmax(1 - reach / estimate, 0),
    noise = sqrt(pmax(estimate^2 + 2 * estimate * reach, 0)),
    estimate + reach
  )
}

# The arcsine of an autoregression's root has the same variance whatever the root. A logit would
# cover too seldom near 1.
persistence_interval <- function(estimate, reach, period) {
  root <- estimate^period
  angle <- asin(root) + reach * period * root / estimate / sqrt(1 - root^2)
  ends <- sin(pmin(pmax(angle, 0), pi / 2))^(1 / period)
  pmin(pmax(ends, persistence_range[1]), persistence_range[2])
}
