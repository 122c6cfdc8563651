least_shown_distance <- 1e-14 # Relative: rounding, which keeps a log axis finite

#' @exportS3Method ggplot2::autoplot
autoplot.hact_iterates <- function(object, what = "distance", ...) {
  steps <- sort(unique(object$iteration))
  shown <- as_plain(object)
  label <- "Value"
  if (check_choice(what, "what", c("distance", "value")) == "distance" && length(steps) > 1) {
    label <- "Distance to the last iterate's value"
    last <- shown$value[shown$iteration == max(steps)]
    rounding <- least_shown_distance * max(abs(last))
    shown$value <- pmax(abs(shown$value - last), rounding)
    is_apart <- tapply(shown$value, shown$iteration, stats::median) > rounding
    steps <- steps[is_apart | steps == steps[1]]
  }
  chosen <- steps[unique(round(seq(1, length(steps), length.out = most_in_legend)))]
  shown <- shown[shown$iteration %in% chosen, ]
  shown$series <- shown$iteration
  new_plot(shown, ggplot2::aes(.data$wealth, .data$value), "Wealth", label) +
    list(if (label != "Value") ggplot2::scale_y_log10()) +
    series_lines(shown, "Iteration") +
    ggplot2::facet_wrap(ggplot2::vars(State = .data$state), labeller = ggplot2::label_both)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_lorenz <- function(object, ...) {
  if (anyNA(object$share)) {
    abort_input("`object` has no Lorenz curve to draw, as the mean is not positive.")
  }
  label <- paste("Share of", record_of(object)$variable)
  new_plot(
    as_plain(object), ggplot2::aes(.data$population, .data$share),
    "Share of households, poorest first", label
  ) +
    ggplot2::geom_abline(colour = "grey60", linewidth = 0.4) +
    ggplot2::geom_line(colour = ink, linewidth = 0.7) +
    ggplot2::scale_x_continuous(labels = percent) +
    ggplot2::scale_y_continuous(labels = percent) +
    ggplot2::theme(aspect.ratio = 1)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_quantiles <- function(object, ...) {
  label <- as_label(record_of(object)$variable)
  new_plot(
    as_plain(object), ggplot2::aes(.data$prob, .data$value), "Share of households, poorest first",
    label
  ) +
    ggplot2::geom_line(colour = "grey60") +
    ggplot2::geom_point(colour = ink) +
    ggplot2::scale_x_continuous(labels = percent)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_panel <- function(object, ...) {
  shown <- as_plain(object)[object$id %in% utils::head(unique(object$id), 6), ]
  shown$series <- shown$id
  new_plot(shown, ggplot2::aes(.data$time, .data$wealth), "Time", "Wealth") +
    series_lines(shown, "Household")
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_curves <- function(object, ...) {
  sides <- switch(record_of(object)[["asset"]] %||% "unknown",
    bonds = c("Households' demand for bonds", "Supply of bonds"),
    capital = c("Households' supply of assets", "Demand for capital, with any public debt"),
    c("Households' assets", "Assets that clear the market")
  )
  lines <- data.frame(
    r = object$r, assets = c(object$supply, object$demand),
    series = factor(rep(sides, each = nrow(object)), sides)
  )
  crossings <- summary(object)
  # Either curve may run off to infinity at an end of the range.
  lowest <- min(lines$assets)
  highest <- min(
    max(lines$assets), lowest + 3 * (max(crossings$assets, stats::median(lines$assets)) - lowest)
  )
  new_plot(lines, ggplot2::aes(.data$r, .data$assets), "Interest rate", "Assets") +
    series_lines(lines, NULL) +
    ggplot2::geom_point(data = crossings, colour = ink, size = 2) +
    ggplot2::coord_flip(ylim = c(lowest, highest))
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_sweep <- function(object, what = "r", ...) {
  frame <- as_plain(object)
  numeric <- names(frame)[vapply(frame, is.numeric, logical(1))]
  what <- check_choice(what, "what", numeric)
  swept <- intersect(record_of(object)$parameters, numeric)
  distinct <- vapply(frame[swept], function(x) length(unique(x)), integer(1))
  swept <- swept[distinct > 1]
  if (!length(swept) %in% 1:2) {
    abort_input(
      "`object` must vary one or two numeric parameters to be drawn, but varies {length(swept)}.",
      hint = "Filter its rows first, or use `ggplot2::ggplot()`."
    )
  }
  frame <- frame[!is.na(frame[[what]]), ]
  if (length(swept) == 2 && min(distinct[swept]) > 6) return(plot_sweep_map(frame, swept, what))
  swept <- swept[order(-distinct[swept])]
  base <- new_plot(frame, ggplot2::aes(.data[[swept[1]]], .data[[what]]), swept[1], as_label(what))
  if (length(swept) == 1) return(base + ggplot2::geom_line(colour = ink, linewidth = 0.7))
  frame$series <- frame[[swept[2]]]
  base + series_lines(frame, swept[2])
}

plot_sweep_map <- function(frame, swept, what) {
  cells <- data.frame(
    x = cell_edges(frame[[swept[1]]]), y = cell_edges(frame[[swept[2]]]), fill = frame[[what]]
  )
  mapping <- ggplot2::aes(
    xmin = .data$x.low, xmax = .data$x.high, ymin = .data$y.low, ymax = .data$y.high,
    fill = .data$fill
  )
  new_plot(cells, mapping, swept[1], swept[2]) +
    ggplot2::geom_rect() +
    fill_scale(cells$fill) +
    ggplot2::labs(fill = as_label(what)) +
    ggplot2::theme(legend.position = "right")
}

# Values that span orders of magnitude get their colours on a log scale.
fill_scale <- function(values) {
  if (min(values) <= 0 || max(values) < 50 * min(values)) return(ggplot2::scale_fill_viridis_c())
  do.call(ggplot2::scale_fill_viridis_c, c(list(labels = num), transformed_by("log10")))
}
