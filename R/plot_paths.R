#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_path <- function(object, what = NULL, zoom = TRUE, ...) {
  check_no_dots(...)
  record <- check_result(object, "object", "hact_path", "`solve_transition()`")
  paths <- list(path = as_plain(object)[record$columns])
  plot_paths(paths, list(record$steady_state), record[["breaks"]], what, zoom)
}

# Named `paths`, each as deviations from its own `steady` state.
plot_paths <- function(paths, steady, breaks, what, zoom) {
  changes <- Map(path_changes, lapply(paths, `[`, shared_columns(paths)), steady)
  offered <- setdiff(names(changes[[1]]), "time")
  moving <- Filter(function(name) any(unlist(lapply(changes, `[[`, name)) != 0), offered)
  usual <- setdiff(moving, c("excess", "constrained"))
  what <- check_choice(what %||% if (length(usual)) usual else "r", "what", offered, several = TRUE)
  last <- time_in_view(changes, intersect(what, moving), breaks)
  if (!check_flag(zoom, "zoom")) last <- Inf

  levels <- lapply(stats::setNames(nm = what), function(name) {
    vapply(steady, function(state) state[[name]] %||% 0, numeric(1))
  })
  units <- lapply(what, function(name) {
    move <- max(abs(unlist(lapply(changes, `[[`, name))))
    deviation_unit(name, levels[[name]], move)
  })
  labels <- sprintf("%s (%s)", as_label(what), vapply(units, `[[`, "", "label"))
  panels <- factor(labels, labels)
  lines <- stack_economies(Map(function(change, economy) {
    shown <- change[seq_len(min(nrow(change), sum(change$time <= last) + 1)), ]
    do.call(rbind, Map(function(name, unit, panel) {
      factor <- rep_len(unit$factor, length(paths))[economy]
      data.frame(time = shown$time, y = factor * shown[[name]], panel = panel)
    }, what, units, panels))
  }, changes, seq_along(changes)))

  new_plot(lines, ggplot2::aes(.data$time, .data$y), "Time", "Deviation from the steady state") +
    reference_line(yintercept = 0) +
    list(
      if (length(paths) == 1) {
        ggplot2::geom_line(colour = ink, linewidth = 0.7)
      } else {
        series_lines(lines, NULL)
      },
      titled_panels(panels, mapply(steady_label, levels, units))
    )
}

steady_label <- function(levels, unit) {
  levels <- round(levels, 7)
  shown <- if (unit$label %in% c("bp", "points")) percent(levels) else num(levels, 3)
  if (length(unique(shown)) == 1) paste("Steady state:", shown[1]) else "From each one's own"
}

# The time by which every series is within 1% of its range from where it ends. That could hide a
# short event, which lies between the paths' jumps and kinks, their `breaks`.
time_in_view <- function(changes, columns, breaks) {
  settled <- unlist(lapply(changes, function(path) {
    vapply(path[columns], function(series) {
      away <- abs(series - series[length(series)]) > 0.01 * diff(range(series))
      1.1 * max(path$time[away], path$time[3])
    }, numeric(1))
  }))
  last <- if (length(settled) > 0) max(settled) else Inf
  breaks <- unique(breaks[breaks > 0])
  if (length(breaks) == 0) return(last)
  duration <- max(breaks) - if (length(breaks) > 1) min(breaks) else 0
  min(last, max(breaks) + max(20 * duration, 0.3 * max(breaks)))
}
