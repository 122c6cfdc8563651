#' @rdname plot.hact_result
#' @exportS3Method ggplot2::autoplot
autoplot.hact_by_age <- function(object, what = NULL, ...) {
  check_no_dots(...)
  record <- check_result(object, "object", "hact_by_age", "`by_age()`")
  offered <- union(names(record$quantiles), setdiff(record$columns, c("age", "mass")))
  what <- check_choice(what %||% names(record$quantiles), "what", offered, several = TRUE)
  what <- unique(replace(what, what == "assets", "wealth"))
  lines <- do.call(rbind, lapply(what, function(name) {
    bands <- record$quantiles[[name]] %||% matrix(NA_real_, length(record$ages), 5)
    data.frame(
      age = object$age, y = object[[if (name == "wealth") "assets" else name]],
      band = bands[match(object$age, record$ages), , drop = FALSE],
      panel = factor(as_label(name), as_label(what))
    )
  }))
  shown <- is_before_last_steps(lines$age, record$ages) & !is.na(lines$y)
  plot_bands(lines[shown, ], as_label(what))
}

# In the last steps, consumption is a little wealth over next to no time.
is_before_last_steps <- function(age, ages = age) age <= max(ages) - 0.01 * diff(range(ages))

# `lines` has the mean `y` by `age`, and band_quantiles() as `band.1` to `band.5`.
plot_bands <- function(lines, labels) {
  banded <- lines[!is.na(lines$band.1), ]
  ribbon <- function(low, high, label) {
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data[[low]], ymax = .data[[high]], fill = label), banded
    )
  }
  fills <- c(`10% to 90%` = "#c9dbe6", `25% to 75%` = "#8fb4cc")
  new_plot(lines, ggplot2::aes(.data$age, .data$y), "Age", if (length(labels) == 1) labels) +
    list(
      if (nrow(banded) > 0) {
        list(
          ribbon("band.1", "band.5", names(fills)[1]), ribbon("band.2", "band.4", names(fills)[2]),
          ggplot2::scale_fill_manual(NULL, values = fills)
        )
      },
      ggplot2::geom_line(ggplot2::aes(linetype = "Mean"), colour = ink, linewidth = 0.7),
      ggplot2::labs(linetype = NULL),
      if (length(labels) > 1) labelled_panels()
    )
}

# A measure of each household, as its mean and quantiles by age.
plot_measure_by_age <- function(object, column, label) {
  rows <- split(seq_len(nrow(object)), match(object$age, sort(unique(object$age))))
  lines <- do.call(rbind, lapply(rows, function(own) {
    atoms <- sorted_atoms(object[[column]][own], object$mass[own] / sum(object$mass[own]))
    data.frame(age = object$age[own[1]], y = atoms$mean, band = t(band_quantiles(atoms)))
  }))
  plot_bands(lines, label) + ggplot2::scale_y_continuous(labels = percent)
}

plot_gain_at_birth <- function(object, label) {
  bars <- as_plain(object)[!is.na(object$age), ]
  new_plot(bars, ggplot2::aes(factor(.data$state), .data$gain), "Income state at birth", label) +
    ggplot2::geom_col(fill = "#8fb4cc", width = 0.6) +
    reference_line(yintercept = 0) +
    household_panels(bars, FALSE) +
    ggplot2::scale_y_continuous(labels = percent)
}
