# Deviations from a steady state in the units that papers use.

rate_names <- c(
  "r", "rho", "premium", "inflation", "mortality", "borrowing_premium", "delta", "i", "pi"
)
share_names <- c("labor_tax", "capital_tax", "progressivity", "constrained")

is_rate <- function(name) {
  name %in% rate_names || grepl("^r[_.]|^r[a-z]$|(^|_)(rate|inflation)($|_)", name)
}

# The `factor` and the `label` for a variable with this steady `level`, or with one in each of
# several economies. A level that is small beside its largest `move` has no useful percent.
deviation_unit <- function(name, level, move) {
  if (is_rate(name)) return(list(factor = 1e4, label = "bp"))
  if (name %in% share_names) return(list(factor = 100, label = "points"))
  if (all(level > max(move, solver_noise))) {
    list(factor = 100 / level, label = "%")
  } else {
    list(factor = 1, label = "change")
  }
}

# Stacks `deviation(name)` for each of `what`, with `time` from `path` and a `panel` that names the
# unit.
deviation_lines <- function(path, what, steady_state, deviation) {
  lines <- do.call(rbind, lapply(what, function(name) {
    change <- deviation(name)
    unit <- deviation_unit(name, steady_state[[name]] %||% 0, max(abs(change)))
    data.frame(
      time = path$time, y = unit$factor * change,
      panel = sprintf("%s (%s)", as_label(name), unit$label)
    )
  }))
  lines$panel <- factor(lines$panel, unique(lines$panel))
  lines
}

least_shown_change <- 1e-7 # Relative to its level, a smaller change is the path's tolerance.
least_shown_share <- 1e-4 # So is one below this share of the largest change.

# A column that moves by no more than the solver's tolerance, or next to nothing beside the others,
# does not move at all.
path_changes <- function(path, steady) {
  columns <- setdiff(names(path), c("economy", "time"))
  changes <- lapply(stats::setNames(nm = columns), function(name) {
    path[[name]] - (steady[[name]] %||% 0)
  })
  sizes <- vapply(columns, function(name) {
    unit <- if (is_rate(name)) 0.05 else if (name %in% share_names) 1 else path$consumption[1]
    max(abs(changes[[name]])) / max(abs(steady[[name]] %||% 0), unit)
  }, numeric(1))
  is_noise <- sizes <= max(least_shown_change, least_shown_share * sizes)
  is_noise["assets"] <- is_noise["assets"] ||
    max(abs(changes$assets)) <= 2 * max(0, abs(path[["excess"]] %||% 0), abs(steady$excess))
  is_noise[columns == "excess"] <- FALSE
  changes[is_noise] <- list(numeric(nrow(path)))
  data.frame(time = path$time, changes, check.names = FALSE)
}
