check_estimate <- function(x, name = "object") {
  check_result(x, name, "hact_estimate", "`estimate_economy()`")
}

#' @export
coef.hact_estimate <- function(object, ...) {
  check_estimate(object)
  stats::setNames(object$estimate, object$term)
}

#' @export
vcov.hact_estimate <- function(object, ...) check_estimate(object)$vcov

#' @export
nobs.hact_estimate <- function(object, ...) check_estimate(object)$periods

#' @export
logLik.hact_estimate <- function(object, ...) {
  record <- check_estimate(object)
  structure(record$log_likelihood, df = nrow(object), nobs = record$periods, class = "logLik")
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @rdname estimate_economy
#' @export
tidy.hact_estimate <- function(x, conf.int = FALSE, conf.level = 0.95, ...) { # nolint.
  columns <- .subset(x, check_estimate(x, "x")$columns)
  if (!check_flag(conf.int, "conf.int")) return(new_frame(columns))
  level <- check_number(conf.level, "conf.level", above = 0, below = 1)
  ends <- unname(confint(x, level = level))
  new_frame(c(columns, list(conf.low = ends[, 1], conf.high = ends[, 2])))
}

#' @export
glance.hact_estimate <- function(x, ...) {
  new_frame(list(logLik = c(logLik(x)), AIC = stats::AIC(x), BIC = stats::BIC(x), nobs = nobs(x)))
}

#' @rdname estimate_economy
#' @export
fitted.hact_estimate <- function(object, ...) {
  check_no_dots(...)
  record <- check_estimate(object)
  risk <- record$risk
  risk$shocks[] <- Map(shock_ar1, record$values$persistence, record$values$sd)
  eq <- equilibrium_at(risk$eq, c(record$values$rule, record$values$steady))
  aggregate_risk(eq, risk$shocks, risk$period, risk$sampling)
}

#' @export
print.hact_estimate <- function(x, ...) {
  if (!is_intact(x)) return(NextMethod())
  record <- record_of(x)
  writeLines(c(
    paste0(
      "Maximum likelihood on ", count(record$periods), " periods: log-likelihood ",
      num(record$log_likelihood, 7)
    ),
    ""
  ))
  print_rows(x, n = nrow(x), ...)
}
