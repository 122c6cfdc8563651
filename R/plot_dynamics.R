#' @exportS3Method ggplot2::autoplot
autoplot.hact_jacobian <- function(object, ...) {
  dates <- sort(unique(object$shock_time))
  chosen <- dates[findInterval(c(0.05, 0.25, 0.5, 0.75) * max(dates), dates[-1]) + 1]
  shown <- as_plain(object)[object$shock_time %in% chosen, ]
  shown$series <- shown$shock_time
  shown$panel <- paste(as_label(shown$output), "to", shown$input)
  new_plot(shown, ggplot2::aes(.data$time, .data$value), "Time", "Response per unit of the input") +
    reference_line(yintercept = 0) +
    series_lines(shown, "Shock time") +
    ggplot2::facet_wrap(ggplot2::vars(.data$panel), scales = "free_y")
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_split <- function(object, zoom = TRUE, ...) {
  check_no_dots(...)
  lines <- as_plain(object)
  # Parts can offset each other for long after the response is over.
  total <- abs(stats::ave(lines$consumption, lines$time, FUN = sum))
  size <- if (max(total) > 0.01 * max(abs(lines$consumption))) total else abs(lines$consumption)
  large <- size > 0.1 * max(size)
  if (check_flag(zoom, "zoom") && any(large)) {
    lines <- lines[lines$time <= max(2 * lines$time[large], lines$time[4]), ]
  }
  lines$series <- factor(lines$source, unique(lines$source))
  new_plot(
    lines, ggplot2::aes(.data$time, .data$consumption), "Time", "Change of mean consumption"
  ) +
    reference_line(yintercept = 0) +
    series_lines(lines, NULL)
}
