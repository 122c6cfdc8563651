#' Plot a result
#'
#' `plot()` and [ggplot2::autoplot()] both return a ggplot, which draws when printed and can be
#' extended with `+`.
#'
#' | Result of | Shows | `what` |
#' |---|---|---|
#' | [solve_hjb()], [solve_fpk()], [solve_equilibrium()] | Households by wealth | See below |
#' | [solve_transition()], [impulse_response()] | Deviations from the steady state | Columns |
#' | [side_by_side()] | Its economies, overlaid | Columns, `"density"` |
#' | [sweep_equilibrium()] | A column against the first two parameters | One column |
#' | Households with two assets | Where they deposit, or one column, over both assets | One column |
#' | [by_age()], and households of a life cycle | Means by age, with quantiles | Columns |
#' | [iterates()] | How far some of them are from the last | `"distance"`, `"value"` |
#' | [lorenz()], [quantile()][inequality], [asset_curves()] | The curves | |
#' | [mpc()], [welfare()] | The measure by wealth and income state | |
#' | [simulate()][simulate.hact_equilibrium] | Wealth of the first six households | |
#' | [split_response()] | The response of consumption by source | |
#' | [aggregate_risk()] | Responses, or shares of the variance, by shock | Columns, `"variance"` |
#' | [sequence_jacobian()] | Columns for four shock times | |
#'
#' For households, `what` is any of `"value"`, `"certainty_equivalent"`, `"consumption"`,
#' `"saving"`, `"density"` (or `"distribution"`) and the columns of the model's parts. The mass
#' point at the borrowing limit is a probability, not a density, so a dashed line marks its place
#' and a label gives its mass. The density is cut off where it shoots up beside it. Where most
#' households would crowd the left edge, the axis of wealth is logarithmic but for its start. The
#' density is then per unit of that axis, so that areas are still shares of households.
#'
#' Paths show rates in basis points (bp), taxes and shares in percentage points, and other columns
#' in percent, or as changes if their steady state is near zero. A variable of [market_equations()]
#' counts as a rate by its name, such as `r_star`, `rb`, `i`, `inflation` or `real_rate`. By default
#' only the columns that move are drawn.
#'
#' @param x,object A data frame from one of the functions above.
#' @param what A character vector: what to draw, or `NULL` for the default.
#' @param zoom A logical: whether to show only the wealth that 99.9% of households have, short of a
#'   long tail, or only the time over which a path moves.
#' @param ... `what` and `zoom`, where they apply.
#' @return A ggplot object.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' plot(eq)
#' plot(eq, "saving") + ggplot2::labs(title = "Saving in equilibrium")
#' @export
plot.hact_result <- function(x, ...) ggplot2::autoplot(x, ...)

# The look that all plots share. Viridis is ordered in lightness, so it reads in greyscale and with
# colour blindness; its pale end is left out.

ink <- "grey15"
most_in_legend <- 6

new_plot <- function(data, mapping, x, y) {
  ggplot2::ggplot(data, mapping) +
    ggplot2::labs(x = x, y = y) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "bottom",
      panel.grid.minor = ggplot2::element_blank(),
      panel.spacing = ggplot2::unit(1, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      strip.placement = "outside",
      strip.clip = "off",
      strip.text = ggplot2::element_text(size = ggplot2::rel(0.9))
    )
}

# One line for each value of the column `series`. A few get a legend with line types too; many get a
# colour bar, whose ticks are at some of the values.
series_lines <- function(data, title, label = num) {
  values <- sort(unique(data$series))
  if (is.numeric(values) && length(values) > most_in_legend) {
    return(list(
      ggplot2::geom_line(
        ggplot2::aes(colour = .data$series, group = .data$series), data, linewidth = 0.5
      ),
      ggplot2::scale_colour_viridis_c(
        title, end = 0.85, breaks = values[round(seq(1, length(values), length.out = 4))],
        labels = label, guide = wide_bar()
      )
    ))
  }
  data$series <- factor(
    data$series, values,
    make.unique(if (is.numeric(values)) label(values) else as.character(values), " ")
  )
  types <- rep_len(c("solid", "42", "12", "4212", "72", "22"), length(values))
  list(
    ggplot2::geom_line(
      ggplot2::aes(colour = .data$series, linetype = .data$series), data, linewidth = 0.7
    ),
    ggplot2::scale_colour_viridis_d(title, end = 0.7),
    ggplot2::scale_linetype_manual(title, values = types)
  )
}

# Panels whose strips serve as the labels of their y axes.
labelled_panels <- function(columns = 2) {
  ggplot2::facet_wrap(
    ggplot2::vars(.data$panel), ncol = columns, scales = "free_y", strip.position = "left"
  )
}

# Panels under their titles, each with a second line if there are `notes`.
titled_panels <- function(titles, notes = NULL) {
  labels <- stats::setNames(paste0(titles, if (!is.null(notes)) "\n", notes), titles)
  ggplot2::facet_wrap(
    ggplot2::vars(.data$panel), ncol = if (length(titles) %in% c(2, 4)) 2 else 3,
    scales = "free_y", labeller = ggplot2::as_labeller(labels)
  )
}

# The argument of a scale, which ggplot2 3.5 renamed.
transformed_by <- function(transform) {
  name <- intersect(c("transform", "trans"), names(formals(ggplot2::continuous_scale)))[1]
  stats::setNames(list(transform), name)
}

wide_bar <- function() ggplot2::guide_colourbar(barwidth = 10, barheight = 0.6, title.vjust = 1)

reference_line <- function(...) ggplot2::geom_hline(..., colour = "grey60", linewidth = 0.4)

as_label <- function(name) {
  known <- c(
    r = "Interest rate", i = "Nominal rate", w = "Wage", constrained = "Mass at the limit"
  )
  words <- gsub("_", " ", name)
  unname(ifelse(
    name %in% names(known), known[name], paste0(toupper(substr(words, 1, 1)), substring(words, 2))
  ))
}

percent <- function(x) paste0(num(100 * x, 3), "%")
