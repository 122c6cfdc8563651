#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_comparison <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  record <- check_result(object, "object", "hact_comparison", "`side_by_side()`")
  economies <- split(as_plain(object), object$economy, drop = TRUE)
  switch(record$kind,
    hact_equilibrium = ,
    hact_hjb = plot_economies(record$results[names(economies)], what, zoom),
    hact_path = plot_paths(economies, record$steady[names(economies)], record$breaks, what, zoom),
    hact_by_age = plot_profiles(economies, what)
  )
}

# The columns that are known in each of several frames.
shared_columns <- function(frames) {
  Reduce(intersect, lapply(frames, function(x) names(x)[!vapply(x, anyNA, logical(1))]))
}

stack_economies <- function(lines) {
  series <- factor(rep(names(lines), vapply(lines, nrow, integer(1))), names(lines))
  cbind(do.call(rbind, unname(lines)), series = series)
}

plot_economies <- function(results, what, zoom) {
  frames <- lapply(results, households_of, needs_mass = FALSE)
  columns <- c("density", "consumption", "saving", "certainty_equivalent", names(part_columns))
  offered <- intersect(columns, shared_columns(frames))
  if (is.character(what)) what <- unique(replace(what, what == "distribution", "density"))
  what <- check_choice(what %||% c(offered[1], "saving"), "what", offered, several = TRUE)
  frames <- lapply(frames, with_mass)
  top <- max(vapply(frames, wealth_in_view, numeric(1), zoom = zoom))
  wealth <- unlist(lapply(frames, function(frame) frame$wealth[frame$wealth <= top]))
  knees <- if (zoom) unlist(lapply(frames, poor_wealth, top))
  axis <- wealth_axis(wealth, if (length(knees) > 0) min(knees))
  labels <- ifelse(
    what == "density", axis$density, paste0(as_label(what), ", first and last state")
  )
  panels <- factor(labels, labels)
  lines <- stack_economies(lapply(frames, function(frame) {
    rows <- as_plain(frame)[frame$wealth <= top, ]
    do.call(rbind, Map(function(name, panel) {
      line <- if (name == "density") total_density(rows, axis) else policy_lines(rows, name)
      cbind(line, panel = rep(panel, nrow(line)))
    }, what, panels))
  }))
  if ("density" %in% what) {
    at_limit <- vapply(frames, function(frame) sum(mass_at_limit(frame)$mass), numeric(1))
    levels(lines$series) <- sprintf(
      "%s (%s at the limit)", names(frames), percent(round(at_limit, 8))
    )
  }
  mapping <- ggplot2::aes(.data$wealth, .data$y, group = interaction(.data$series, .data$state))
  zero <- data.frame(panel = panels[what == "saving"])
  new_plot(lines, mapping, "Wealth", NULL) +
    list(
      if (nrow(zero) > 0) reference_line(ggplot2::aes(yintercept = 0), zero),
      series_lines(lines, NULL), axis$scale, labelled_panels()
    )
}

# Types have nodes of their own, so their densities are interpolated to the nodes of all.
total_density <- function(rows, axis) {
  total <- data.frame(wealth = sort(unique(rows$wealth)), density = 0)
  for (type in split(rows, rows[["type"]] %||% 1, drop = TRUE)) {
    own <- sort(unique(type$wealth))
    density <- c(rowsum(type$mass, match(type$wealth, own))) / node_widths(own)
    on_all <- stats::approx(own, density, total$wealth, yleft = 0, yright = 0)$y
    total$density <- total$density + on_all
  }
  total <- density_in_view(utils::head(total, -1), axis)
  data.frame(wealth = total$wealth, y = total$density, state = character(nrow(total)))
}

least_weight <- 1e-100 # Gives a plain mean where nobody is

# By type. Over ages or illiquid wealth, a policy is the mean of those who have that wealth.
policy_lines <- function(rows, column) {
  rows <- rows[rows$state %in% range(rows$state), ]
  line <- paste(rows[["type"]], rows$state)
  point <- paste(line, match(rows$wealth, rows$wealth))
  weight <- (rows[["mass"]] %||% 0) + rep(least_weight, nrow(rows))
  sums <- rowsum(cbind(weight, weight * rows[[column]]), point, reorder = FALSE)
  first <- !duplicated(point)
  data.frame(wealth = rows$wealth[first], y = unname(sums[, 2] / sums[, 1]), state = line[first])
}

plot_profiles <- function(profiles, what) {
  offered <- setdiff(Reduce(intersect, lapply(profiles, names)), c("economy", "age"))
  usual <- intersect(c("assets", "consumption", "hours", "risky"), shared_columns(profiles))
  what <- check_choice(what %||% usual, "what", offered, several = TRUE)
  lines <- stack_economies(lapply(profiles, function(rows) {
    rows <- rows[is_before_last_steps(rows$age), ]
    data.frame(
      age = rows$age, y = unlist(rows[what], use.names = FALSE),
      panel = factor(rep(as_label(what), each = nrow(rows)), as_label(what))
    )
  }))
  lines <- lines[!is.na(lines$y), ]
  new_plot(lines, ggplot2::aes(.data$age, .data$y), "Age", NULL) +
    series_lines(lines, NULL) +
    labelled_panels()
}
