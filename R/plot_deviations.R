# Deviations from a steady state in the units that papers use.

rate_names <- c(
  "r", "rho", "premium", "inflation", "mortality", "borrowing_premium", "delta", "i", "pi"
)
share_names <- c("labor_tax", "capital_tax", "progressivity", "constrained")

# The `factor` and the `label` for a variable with this steady `level`. A level that is small beside
# its largest `move` has no useful percent.
deviation_unit <- function(name, level, move) {
  is_rate <- name %in% rate_names || grepl("^r[_.]|^r[a-z]$|(^|_)(rate|inflation)($|_)", name)
  if (is_rate) return(list(factor = 1e4, label = "bp"))
  if (name %in% share_names) return(list(factor = 100, label = "points"))
  if (abs(level) > move && level > 1e-9) {
    list(factor = 100 / level, label = "%")
  } else {
    list(factor = 1, label = "change")
  }
}

# Stacks `deviation(name)` for each of `what`, with `time` from `path` and a `panel` that names the
# unit.
deviation_lines <- function(path, what, resting, deviation) {
  lines <- do.call(rbind, lapply(what, function(name) {
    change <- deviation(name)
    unit <- deviation_unit(name, resting[[name]] %||% 0, max(abs(change)))
    data.frame(
      time = path$time, y = unit$factor * change,
      panel = sprintf("%s (%s)", as_label(name), unit$label)
    )
  }))
  lines$panel <- factor(lines$panel, unique(lines$panel))
  lines
}
