#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_hjb <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  frame <- households_of(object, "object", needs_mass = FALSE)
  kind_of(record_of(frame)$model)$plot(frame, what, zoom)
}

plot_one_asset <- function(frame, what, zoom) {
  offered <- c(
    "value", "certainty_equivalent", "consumption", "saving",
    intersect(names(part_columns), names(frame)),
    if (inherits(frame, "hact_fpk")) "density"
  )
  overflows <- !all(is.finite(frame$value) & frame$value != 0)
  default <- setdiff(offered, if (overflows) "value" else "certainty_equivalent")
  if (is.character(what)) what <- unique(replace(what, what == "distribution", "density"))
  what <- check_choice(what %||% default, "what", offered, several = TRUE)
  peopled <- if (isTRUE(zoom)) with_mass(frame) else frame
  shown <- as_plain(frame)[frame$wealth <= wealth_in_view(peopled, zoom), ]
  axis <- wealth_axis(shown$wealth, if (zoom) poor_wealth(peopled, max(shown$wealth)))

  labels <- ifelse(what == "density", axis$density, as_label(what))
  panel <- function(name) factor(labels[match(name, what)], labels)
  lines <- do.call(rbind, lapply(what, function(name) {
    rows <- if (name == "density") density_in_view(shown, axis) else shown
    data.frame(
      wealth = rows$wealth, y = rows[[name]], series = rows$state,
      panel = rep(panel(name), nrow(rows)), type = rows[["type"]] %||% character(nrow(rows))
    )
  }))
  several <- length(what) > 1
  zero <- data.frame(y = 0, panel = panel("saving"))
  new_plot(lines, ggplot2::aes(.data$wealth, .data$y), "Wealth", if (!several) labels) +
    list(
      if ("saving" %in% what) reference_line(ggplot2::aes(yintercept = .data$y), zero),
      state_lines(lines, frame),
      if ("density" %in% what) mass_point(frame, panel("density")),
      axis$scale,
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
  states <- sort(unique(lines$series))
  # With hours or types, a state has no one income.
  income <- frame$income[match(states, frame$state)]
  if (any(frame$income != frame$income[match(frame$state, frame$state)])) {
    return(series_lines(lines, "Income state"))
  }
  if (length(states) <= most_in_legend) {
    label <- function(state) sprintf("%d (%s)", state, num(income[match(state, states)], 3))
    return(series_lines(lines, "State (income)", label))
  }
  lines$series <- rank(income, ties.method = "first")[match(lines$series, states)]
  series_lines(lines, "Income", function(rank) num(sort(income)[rank], 2))
}

# Next to a mass point the density is unbounded, and would flatten the rest of the plot.
density_in_view <- function(shown, axis) {
  shown$density <- shown$density * axis$width(shown$wealth)
  type <- shown[["type"]] %||% character(nrow(shown))
  place <- axis$stretch(shown$wealth)
  height <- place - place[match(type, type)]
  # Borrowers and the newborn gather at zero too.
  apart <- pmin(height, abs(place - axis$stretch(0))) > 0.02 * max(height)
  shown[height > 0 & shown$density <= 1.5 * max(0, shown$density[apart]), ]
}

mass_at_limit <- function(frame) {
  type <- frame[["type"]] %||% character(nrow(frame))
  at_limit <- frame$wealth == frame$wealth[match(type, type)]
  data.frame(
    wealth = frame$wealth[!duplicated(type)], type = unique(type),
    mass = c(rowsum(frame$mass * at_limit, type, reorder = FALSE))
  )
}

least_mass_point <- 1e-5 # A smaller mass point is not worth a label.

mass_point <- function(frame, panel) {
  limit <- cbind(mass_at_limit(frame), y = Inf, panel = panel)
  limit$label <- paste("Mass point:", percent(limit$mass))
  limit <- limit[limit$mass > least_mass_point, ]
  if (nrow(limit) == 0) return(NULL)
  list(
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$wealth), limit, colour = ink, linetype = "dashed",
      linewidth = 0.3
    ),
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), limit, hjust = -0.08, vjust = 1.2, size = 3, colour = ink
    ),
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(c(0.05, 0.13)))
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
    tiles <- two_asset_tiles(object, object[[column]], zoom)
    return(tiles + ggplot2::scale_fill_viridis_c(label, labels = percent, guide = wide_bar()))
  }
  shown <- object[object$wealth <= wealth_in_view(object, zoom) & !is.na(object[[column]]), ]
  lines <- data.frame(wealth = shown$wealth, y = shown[[column]], series = shown$state)
  lines$type <- shown[["type"]]
  knee <- if (zoom) steep_wealth(lines) %||% poor_wealth(object, max(lines$wealth))
  new_plot(lines, ggplot2::aes(.data$wealth, .data$y), "Wealth", label) +
    reference_line(yintercept = 0) +
    state_lines(lines, object) +
    household_panels(lines, FALSE) +
    wealth_axis(lines$wealth, knee)$scale +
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
