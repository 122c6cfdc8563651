#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_hjb <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  frame <- households_of(object, "object", needs_mass = FALSE)
  if (has_life_cycle(record_of(frame)$model)) {
    return(
      ggplot2::autoplot(by_age(if (inherits(frame, "hact_fpk")) frame else solve_fpk(frame)), what)
    )
  }
  if (has_illiquid(record_of(frame)$model)) return(plot_plane(frame, what, zoom))
  offered <- c(
    "value", "certainty_equivalent", "consumption", "saving",
    intersect(names(part_columns), names(frame)),
    if (inherits(frame, "hact_fpk")) "distribution"
  )
  overflows <- !all(is.finite(frame$value) & frame$value != 0)
  default <- setdiff(offered, if (overflows) "value" else "certainty_equivalent")
  what <- check_choice(what %||% default, "what", offered, several = TRUE)
  shown <- as_plain(frame)[frame$wealth <= wealth_in_view(frame, zoom), ]

  panel <- function(name) factor(as_label(name), as_label(what))
  lines <- do.call(rbind, lapply(what, function(name) {
    rows <- if (name == "distribution") density_in_view(shown) else shown
    y <- rows[[if (name == "distribution") "density" else name]]
    data.frame(
      wealth = rows$wealth, y = y, series = rows$state, panel = rep(panel(name), nrow(rows)),
      type = rows[["type"]] %||% character(nrow(rows))
    )
  }))
  several <- length(what) > 1
  zero <- data.frame(y = 0, panel = panel("saving"))
  new_plot(lines, ggplot2::aes(.data$wealth, .data$y), "Wealth", if (!several) as_label(what)) +
    list(
      if ("saving" %in% what) reference_line(ggplot2::aes(yintercept = .data$y), zero),
      state_lines(lines, frame),
      if ("distribution" %in% what) mass_point(frame, lines, panel("distribution")),
      household_panels(lines, several)
    )
}

#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_equilibrium <- autoplot.hact_hjb

# Types stand side by side, in a column each.
household_panels <- function(lines, several) {
  if (length(unique(lines[["type"]])) < 2) return(if (several) labelled_panels())
  rows <- if (several) ggplot2::vars(.data$panel)
  ggplot2::facet_grid(rows, ggplot2::vars(.data$type), scales = "free_y", switch = "y")
}

state_lines <- function(lines, frame) {
  # With hours or types, a state has no one income.
  varies <- any(frame$income != frame$income[match(frame$state, frame$state)])
  if (varies) return(series_lines(lines, "Income state"))
  label <- function(state) {
    sprintf("%d (%s)", state, num(frame$income[match(state, frame$state)], 3))
  }
  series_lines(
    lines, if (max(lines$series) > most_in_legend) "Income state" else "State (income)", label
  )
}

wealth_in_view <- function(frame, zoom) {
  if (!check_flag(zoom, "zoom")) return(Inf)
  if (is.null(frame[["mass"]])) {
    frame <- tryCatch(without_grid_warning(solve_fpk(frame)), hact_error = function(e) NULL)
    if (is.null(frame)) return(Inf)
  }
  nodes <- sort(unique(frame$wealth))
  frame$mass <- frame$mass / sum(frame$mass)
  # A Pareto tail would crush the rest.
  ends <- quantile_of(sorted_atoms(frame$wealth, frame$mass), c(0.9, 0.999))
  reached <- if (ends[1] > nodes[1]) min(ends[2], nodes[1] + 4 * (ends[1] - nodes[1])) else ends[2]
  # With all mass at the limit there is nothing to zoom to, but the policies are still of interest.
  span <- if (reached > nodes[1]) 1.05 * (reached - nodes[1]) else diff(range(nodes)) / 4
  max(nodes[1] + span, utils::head(nodes, 5))
}

# Next to a mass point the density is unbounded, and would flatten the rest of the plot.
density_in_view <- function(shown) {
  type <- shown[["type"]] %||% character(nrow(shown))
  height <- shown$wealth - shown$wealth[match(type, type)]
  # Borrowers and the newborn gather at zero too.
  apart <- pmin(height, abs(shown$wealth)) > 0.02 * max(height)
  shown[height > 0 & shown$density <= 1.5 * max(shown$density[apart]), ]
}

mass_point <- function(frame, lines, panel) {
  type <- frame[["type"]] %||% character(nrow(frame))
  at_limit <- frame$wealth == frame$wealth[match(type, type)]
  mass <- c(rowsum(frame$mass * at_limit, type, reorder = FALSE))
  tallest <- max(lines$y[lines$panel == panel])
  stem <- data.frame(
    wealth = frame$wealth[!duplicated(type)], y = if (tallest > 0) 1.1 * tallest else 1,
    panel = panel, mass = mass,
    type = unique(type)
  )[mass > 1e-5, ]
  if (nrow(stem) == 0) return(NULL)
  list(
    ggplot2::geom_segment(ggplot2::aes(xend = .data$wealth, yend = 0), stem, colour = ink),
    ggplot2::geom_point(data = stem, colour = ink, size = 2),
    ggplot2::geom_text(
      data = stem, label = paste("Mass point:", percent(stem$mass)), hjust = -0.1, size = 3,
      colour = ink
    )
  )
}

plot_by_household <- function(object, column, label, zoom) {
  check_result(object, "object", "hact_result", "hact")
  if (length(unique(object[["time"]])) > 1) {
    abort_input("`object` must have one `time` to be drawn.", hint = "Filter its rows first.")
  }
  if (!all(is.na(object[["age"]]))) {
    return(
      if (column == "gain") {
        plot_gain_at_birth(object, label)
      } else {
        plot_measure_by_age(object, column, label)
      }
    )
  }
  if (!is.null(object[["illiquid"]])) {
    return(
      plane_tiles(
        object, object[[column]], zoom
      ) + ggplot2::scale_fill_viridis_c(label, labels = percent)
    )
  }
  shown <- object[object$wealth <= wealth_in_view(object, zoom) & !is.na(object[[column]]), ]
  lines <- data.frame(wealth = shown$wealth, y = shown[[column]], series = shown$state)
  lines$type <- shown[["type"]]
  new_plot(lines, ggplot2::aes(.data$wealth, .data$y), "Wealth", label) +
    reference_line(yintercept = 0) +
    state_lines(lines, object) +
    household_panels(lines, FALSE) +
    ggplot2::scale_y_continuous(labels = percent)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_mpc <- function(object, zoom = TRUE, ...) {
  plot_by_household(object, "mpc", "Share of the windfall consumed", zoom)
}

#' @exportS3Method ggplot2::autoplot
autoplot.hact_welfare <- function(object, zoom = TRUE, ...) {
  plot_by_household(object, "gain", "Gain in consumption equivalents", zoom)
}
