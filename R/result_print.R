#' @export
print.hact_hjb <- function(x, ...) {
  if (!is_intact(x)) return(NextMethod())
  record <- record_of(x)
  title <- if (inherits(x, "hact_fpk")) "Stationary households" else "Household policies"
  terms <- record$types[[1]]$terms
  prices <- list(r = net_return(terms), w = (1 - terms$labor_tax) * terms$w)
  writeLines(c(
    paste(title, "at", format_values(prices)),
    format_solved(record),
    if (!all(is.finite(x$value))) "`value` overflows in these units: use `certainty_equivalent`.",
    ""
  ))
  print_rows(x, ...)
}

#' @export
print.hact_transition <- function(x, ...) {
  if (!is_intact(x)) return(NextMethod())
  title <- paste("Transition over", count(nrow(x)), "dates, to time", num(max(x$time)))
  writeLines(c(title, format_time_error(x), ""))
  print_rows(x, ...)
}

format_solved <- function(record) {
  exponent <- lowest_tail_exponent(record)
  c(
    format(record$model, solved = record$types),
    if (is.finite(exponent) && exponent > 0) {
      infinite <- if (exponent <= 1) {
        ", so its mean is infinite"
      } else {
        ", so its variance is infinite"
      }
      paste0("Wealth has a Pareto tail with exponent ", num(exponent), if (exponent <= 2) infinite)
    }
  )
}

print_rows <- function(x, n = 6, digits = 4, ...) {
  print(utils::head(as_plain(x), n), digits = digits, ...)
  if (nrow(x) > n) writeLines(paste("... and", count(nrow(x) - n), "more rows"))
  invisible(x)
}

#' @export
print.hact_equilibrium <- function(x, ...) {
  if (!is_intact(x)) return(NextMethod())
  record <- record_of(x)
  writeLines(c(
    "Stationary equilibrium",
    format_solved(record_of(record$households)),
    format(record$market),
    ""
  ))
  shown <- grid_quantities(x)
  errors <- rough_grid_errors(x, shown)
  # What is fixed by the market moves only by the solver's tolerance.
  noise <- solver_noise *
    ifelse(names(shown) == "assets", x$assets - lowest_limit(record$model), abs(shown))
  errors[which(errors <= noise)] <- 0
  shown[abs(shown) < noise] <- 0
  table <- cbind(
    value = mapply(round_to_error, shown, errors),
    `grid error` = ifelse(is.na(errors), "unknown", num(errors, 1))
  )
  print(noquote(table), right = TRUE)
  others <- setdiff(names(x), c(names(shown), "excess"))
  writeLines(c(
    "",
    if (length(others) > 0) format_values(.subset(x, others)),
    record[["note"]],
    "Rounded to a rough estimate of the grid's error, which refine() removes."
  ))
  invisible(x)
}

rough_grid_errors <- function(x, values) {
  model <- record_of(x)$model
  local_progress("Estimating the grid's error")
  solve <- other_grid_solver(x)
  gap <- function(cells, ...) {
    other <- tryCatch(solve(max(cells, 2) + 1, ...), hact_error = function(e) NULL)
    if (is.null(other)) NA * values else abs(other$values - values)
  }
  kind_of(model)$grid_errors(gap, types_of(model)[[1]])
}

round_to_error <- function(value, error) {
  if (is.na(error)) return(num(value, 2))
  if (error == 0) return(num(value, 7))
  places <- -floor(log10(signif(error, 1)))
  formatC(round(value, places) + 0, format = "f", digits = max(places, 0))
}
