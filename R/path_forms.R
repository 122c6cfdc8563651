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
    path <- read(path, paste0("paths$", name))
    check_time_origin(attr(path, "knots"), paste0("paths$", name), rate_unit(economy$model))
    structure(path, is_stock = name %in% stock_paths(economy))
  }, paths, names(paths))
}

# A path of vectors or matrices is surveyed through its "signal", one number that moves with each.
as_array_path <- function(path, name) {
  if (is_path_table(path)) {
    path <- read_path_table(path, name, is_array = TRUE)
    values <- if (is.matrix(path$value)) asplit(path$value, 1) else as.list(path$value)
    entries <- lapply(seq_along(values[[1]]), function(k) {
      entry <- data.frame(time = path$time, value = vapply(values, function(x) x[k], 1))
      join_linearly(entry, name)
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
    value <- path(t)
    if (is.data.frame(value)) value <- labelled_numbers(value, name, ncol(value))
    numbers <- as.vector(as.matrix(value))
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
  table <- read_path_table(frame, name)
  value <- table$value[order(table$time)]
  time <- sort(table$time)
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
    values <- if (!is.null(compiled)) core_evaluate(compiled, node, list(t), length(t)) else NA
    if (is.finite(sum(values))) values else evaluate_at(path, t, name)
  }
}
