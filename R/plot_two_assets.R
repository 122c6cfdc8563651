# Households with two assets, drawn over both with a panel for each of a few states.

thin_mass <- 0.002 # Plots pass over this share of the mass, or of its peak, as next to nobody.

plot_two_assets <- function(frame, what, zoom) {
  if (!inherits(frame, "hact_fpk")) frame <- without_grid_warning(solve_fpk(frame))
  columns <- c("consumption", "saving", "certainty_equivalent", "value", names(part_columns))
  what <- check_choice(
    what %||% "deposit", "what", c(intersect(columns, names(frame)), "distribution", "density")
  )
  if (what %in% c("distribution", "density")) {
    return(plot_two_asset_density(frame, zoom))
  }
  if (what != "deposit") {
    tiles <- two_asset_tiles(frame, frame[[what]], zoom)
    return(tiles + ggplot2::scale_fill_viridis_c(as_label(what), guide = wide_bar()))
  }
  fills <- c(Withdraw = "#f1c27d", Neither = "grey95", Deposit = "#8fb4cc")
  plot <- two_asset_tiles(frame, factor(sign(frame$deposit), -1:1, names(fills)), zoom)
  peopled <- plot$data[plot$data$mass > thin_mass * max(plot$data$mass), ]
  plot +
    ggplot2::scale_fill_manual(NULL, values = fills) +
    ggplot2::geom_point(
      ggplot2::aes(.data$wealth, .data$illiquid, size = .data$mass), peopled,
      colour = ink, alpha = 0.55, stroke = 0
    ) +
    ggplot2::scale_size_area("Mass", max_size = 3.5, labels = percent)
}

# Mass points have no bounded density, so the colours span that of most households instead.
plot_two_asset_density <- function(frame, zoom) {
  atoms <- sorted_atoms(frame$density, frame$mass / sum(frame$mass))
  span <- quantile_of(atoms, c(thin_mass, 0.8))
  two_asset_tiles(frame, log10(pmin(pmax(frame$density, span[1]), span[2])), zoom) +
    ggplot2::scale_fill_gradientn(
      "Density", colours = c("grey97", "#8fb4cc", ink), n.breaks = 4,
      labels = function(x) vapply(10^x, num, "", digits = 1),
      guide = wide_bar()
    )
}

two_asset_tiles <- function(frame, fill, zoom) {
  rows <- as_plain(frame)
  rows$fill <- fill
  if (!is.null(rows[["type"]])) {
    rows <- rows[rows$type %in% rows$type[rows$illiquid > 0], ]
  }
  states <- unique(round(seq(1, max(rows$state), length.out = min(max(rows$state), 3))))
  reach <- function(x) {
    if (!check_flag(zoom, "zoom")) return(Inf)
    max(
      quantile_of(sorted_atoms(x, rows$mass / sum(rows$mass)), 0.995),
      utils::head(sort(unique(x)), 8)
    )
  }
  in_view <- rows$wealth <= reach(rows$wealth) & rows$illiquid <= reach(rows$illiquid)
  rows <- rows[in_view & rows$state %in% states, ]
  cells <- do.call(rbind, lapply(split(rows, rows[["type"]] %||% 1), function(own) {
    cbind(own, x = cell_edges(own$wealth), y = cell_edges(own$illiquid))
  }))
  cells$panel <- paste("Income state", cells$state)
  cells$panel <- factor(cells$panel, unique(cells$panel))
  edges <- ggplot2::aes(
    xmin = .data$x.low, xmax = .data$x.high, ymin = .data$y.low, ymax = .data$y.high,
    fill = .data$fill
  )
  new_plot(cells, ggplot2::aes(), "Liquid wealth", "Illiquid wealth") +
    ggplot2::geom_rect(edges) +
    ggplot2::facet_grid(
      if (!is.null(cells[["type"]])) ggplot2::vars(.data$type), ggplot2::vars(.data$panel)
    )
}

# Each cell reaches halfway to its neighbours, so uneven values leave no gaps.
cell_edges <- function(x) {
  values <- sort(unique(x))
  breaks <- c(values[1], values[-1] - diff(values) / 2, max(values))
  list(low = breaks[match(x, values)], high = breaks[match(x, values) + 1])
}
