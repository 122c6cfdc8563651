#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_risk <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  record <- check_risk(object, "object")
  own <- setdiff(moving_variables(object), names(record$shocks))
  if (length(own) == 0) own <- moving_variables(object)
  what <- check_choice(
    what %||% own, "what", c(names(record$steady_state), "variance"), several = TRUE
  )
  if ("variance" %in% setdiff(what, names(record$steady_state))) {
    shares <- summary(object)
    shown <- if (length(what) > 1) what else own
    return(ggplot2::autoplot(shares[shares$variable %in% shown, ]))
  }
  lines <- deviation_lines(object, what, record$steady_state, function(name) object[[name]])
  lines$series <- factor(object$shock, names(record$shocks))
  large <- abs(lines$y) > 0.1 * stats::ave(abs(lines$y), lines$panel, FUN = max)
  if (check_flag(zoom, "zoom") && any(large)) {
    lines <- lines[lines$time <= 1.2 * max(lines$time[large], record$period), ]
  }
  new_plot(lines, ggplot2::aes(.data$time, .data$y), "Time", "Deviation from the steady state") +
    reference_line(yintercept = 0) +
    series_lines(lines, "Shock") +
    titled_panels(levels(lines$panel))
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_variance <- function(object, ...) {
  check_no_dots(...)
  bars <- as_plain(object)
  bars$variable <- factor(as_label(bars$variable), rev(as_label(unique(bars$variable))))
  bars$shock <- factor(bars$shock, unique(bars$shock))
  new_plot(
    bars, ggplot2::aes(.data$share, .data$variable, fill = .data$shock), "Share of the variance",
    NULL
  ) +
    ggplot2::geom_col(position = ggplot2::position_stack(reverse = TRUE), width = 0.7) +
    ggplot2::scale_fill_viridis_d("Shock", begin = 0.1, end = 0.85) +
    ggplot2::scale_x_continuous(labels = percent)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_series <- function(object, what = NULL, ...) {
  check_no_dots(...)
  offered <- setdiff(record_of(object)$columns, c("id", "time"))
  moving <- Filter(function(name) diff(range(object[[name]])) > 0, offered)
  what <- check_choice(what %||% moving, "what", offered, several = TRUE)
  shown <- as_plain(object)[object$id %in% utils::head(unique(object$id), 3), ]
  lines <- do.call(rbind, lapply(what, function(name) {
    data.frame(
      time = shown$time, y = shown[[name]], series = shown$id,
      panel = factor(as_label(name), as_label(what))
    )
  }))
  new_plot(lines, ggplot2::aes(.data$time, .data$y), "Time", NULL) +
    labelled_panels() +
    if (all(shown$id == shown$id[1])) {
      ggplot2::geom_line(colour = ink)
    } else {
      series_lines(lines, "Sample")
    }
}
