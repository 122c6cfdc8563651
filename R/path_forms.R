# The forms in which a user may give a path.

check_paths <- function(paths) {
  check_given(paths, "paths")
  if (!is.list(paths) && !is.null(paths)) {
    abort_input(
      "`paths` must be a named list of functions of time, not {describe(paths)}.",
      hint = "For example, `list(tfp = function(t) 1 - 0.03 * exp(-0.2 * t))`."
    )
  }
  check_names(as.list(paths), "paths")
}

# Returns a named list of functions of time.
read_paths <- function(paths, economy) {
  Map(function(path, name) {
    is_array <- name %in% economy$income && base_name(name, economy$model) %in% array_parameters
    read <- if (is_array) as_array_path else as_path
    structure(read(path, paste0("paths$", name)), is_stock = name %in% stock_paths(economy))
  }, paths, names(paths))
}

# A path of vectors or matrices is surveyed through its "signal", one number that moves with each.
as_array_path <- function(path, name) {
  if (is.data.frame(path) && all(c("time", "value") %in% names(path))) {
    values <- if (is.matrix(path$value)) asplit(path$value, 1) else as.list(path$value)
    entries <- lapply(seq_along(values[[1]]), function(k) {
      join_linearly(list(time = path$time, value = vapply(values, function(x) x[k], 1)), name)
    })
    path <- structure(
      function(t) replace(values[[1]], TRUE, vapply(entries, function(entry) entry(t), 1)),
      knots = attr(entries[[1]], "knots")
    )
  } else if (!is.function(path)) {
    value <- path
    path <- structure(function(t) value, knots = numeric())
  }
  weigh <- function(t) {
    numbers <- as.vector(as.matrix(path(t)))
    if (is.numeric(numbers)) sum(numbers * sqrt(seq_along(numbers) + 1)) else numbers
  }
  structure(path, signal = function(t) evaluate_at(weigh, t, name))
}

# A path whose jumps and kinks are known has them in its attribute "knots", and is vectorised.
as_path <- function(path, name) {
  if (stats::is.stepfun(path)) {
    evaluate_at(path, c(0, stats::knots(path)), name)
    return(structure(function(t) path(t), knots = stats::knots(path)))
  }
  if (is.function(path)) return(path)
  if (is.data.frame(path)) return(join_linearly(path, name))
  level <- check_number(path, name)
  structure(function(t) rep(level, length(t)), knots = numeric())
}

# A time that appears twice is a jump. Before the first time and after the last, the path is flat.
join_linearly <- function(frame, name) {
  if (!all(c("time", "value") %in% names(frame))) {
    abort_input("`{name}` needs the columns `time` and `value`, but has {ticked(names(frame))}.")
  }
  time <- unname(check_numbers(frame[["time"]], paste0(name, "$time")))
  value <- unname(check_numbers(frame[["value"]], paste0(name, "$value")))[order(time)]
  time <- sort(time)
  if (any(diff(time, lag = 2) == 0)) {
    abort_input("`{name}$time` may hold a time twice, for a jump, but no more often.")
  }
  slopes <- c(ifelse(diff(time) > 0, diff(value) / diff(time), 0), 0)
  path <- function(t) {
    k <- pmax(findInterval(t, time), 1)
    value[k] + slopes[k] * pmax(t - time[k], 0)
  }
  structure(path, knots = unique(time))
}

# A function of many times. The core evaluates a `path` that is plain arithmetic at all of them at
# once, and R any other one by one.
sampler <- function(path, name) {
  graph <- new_graph()
  scope <- new_scope(graph, environment(), function(name) add_symbol(graph, name))
  node <- inline(quote(path(time)), path, scope)
  compiled <- if (!is.na(node)) graph_for_core(graph, "time")
  function(t) {
    values <- if (!is.null(compiled)) core_evaluate(compiled, node, t) else NA
    if (is.finite(sum(values))) values else evaluate_at(path, t, name)
  }
}
