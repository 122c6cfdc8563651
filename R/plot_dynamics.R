#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_path <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  resting <- check_result(object, "object", "hact_path", "`solve_transition()`")$resting
  offered <- setdiff(record_of(object)$columns, "time")
  moves <- function(name) {
    diff(range(object[[name]], resting[[name]])) >
      1e-7 * max(abs(object[[name]]), 0.01 * object$consumption)
  }
  moving <- Filter(moves, setdiff(offered, c("excess", "constrained")))
  what <- check_choice(what %||% union("r", moving), "what", offered, several = TRUE)
  shown <- object$time <= time_in_view(object, intersect(what, moving)) | !check_flag(zoom, "zoom")

  panel <- function(name) factor(as_label(name), as_label(what))
  lines <- do.call(rbind, lapply(what, function(name) {
    data.frame(time = object$time[shown], y = object[[name]][shown], panel = panel(name))
  }))
  before <- data.frame(
    y = vapply(what, function(name) resting[[name]] %||% 0, numeric(1)), panel = panel(what)
  )
  several <- length(what) > 1
  new_plot(lines, ggplot2::aes(.data$time, .data$y), "Time", if (!several) as_label(what)) +
    reference_line(ggplot2::aes(yintercept = .data$y), before) +
    ggplot2::geom_line(colour = ink, linewidth = 0.7) +
    if (several) labelled_panels(if (length(what) > 4) 3 else 2)
}

# The time by which every series is within 1% of its range from where it ends.
time_in_view <- function(path, columns) {
  if (length(columns) == 0) return(Inf)
  1.1 * max(vapply(columns, function(name) {
    series <- path[[name]]
    away <- abs(series - series[length(series)]) > 0.01 * diff(range(series))
    max(path$time[away], path$time[3])
  }, numeric(1)))
}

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
  large <- abs(lines$consumption) > 0.1 * max(abs(lines$consumption))
  if (check_flag(zoom, "zoom") && any(large)) {
    lines <- lines[lines$time <= max(1.2 * lines$time[large], lines$time[4]), ]
  }
  lines$series <- factor(lines$source, unique(lines$source))
  new_plot(
    lines, ggplot2::aes(.data$time, .data$consumption), "Time", "Change of mean consumption"
  ) +
    reference_line(yintercept = 0) +
    series_lines(lines, NULL)
}
