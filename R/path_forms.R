# The forms in which a user may give a path.

check_paths <- function(paths, eq) {
  check_given(paths, "paths")
  if (!is.list(paths) && !is.null(paths)) {
    abort_input(
      "`paths` must be a named list of functions of time, not {describe(paths)}.",
      hint = "For example, `list(tfp = function(t) 1 - 0.03 * exp(-0.2 * t))`."
    )
  }
  check_no_life_cycle(record_of(eq)$model)
  check_path_names(eq, check_names(as.list(paths), "paths"))
}

# Returns a named list of functions of time.
read_paths <- function(paths, eq) {
  stocks <- if (has_equations(eq, paths)) c("lower", stock_parameters(eq)) else stock_paths
  Map(function(path, name) {
    kind <- base_name(name, record_of(eq)$model)
    read <- if (kind %in% array_parameters) as_array_path else as_path
    structure(read(path, paste0("paths$", name)), is_stock = kind %in% stocks)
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

# A function of many times that calls `path` on all at once only where that is sure to be the same.
sampler <- function(path, name) {
  one_by_one <- function(t) evaluate_at(path, t, name)
  if (!is_elementwise(path)) return(one_by_one)
  function(t) {
    values <- tryCatch(path(t), condition = function(condition) NULL)
    if (length(values) == 1) values <- rep(values, length(t))
    if (is.double(values) && length(values) == length(t) && is.finite(sum(values))) {
      values
    } else {
      one_by_one(t)
    }
  }
}

elementwise_functions <- c(
  "{", "(", "<-", "+", "-", "*", "/", "^", "%%", "<", "<=", ">", ">=", "==", "&", "|", "!", "exp",
  "expm1", "log", "log1p", "sqrt", "abs", "sin", "cos", "tanh", "floor", "pmin", "pmax"
)

# Whether a function is arithmetic on its argument and on single numbers.
is_elementwise <- function(f) {
  if (typeof(f) != "closure" || length(formals(f)) != 1) return(FALSE)
  is_arithmetic(body(f), c(names(formals(f)), assigned_names(body(f))), environment(f))
}

# An element of a list, such as `eq$r`, stands for a number like any name.
is_arithmetic <- function(x, locals, home) {
  if (is.name(x) && as.character(x) %in% locals) return(TRUE)
  head <- if (is.call(x)) deparse1(x[[1]]) else ""
  if (head %in% elementwise_functions) {
    is_base <- identical(get(head, home, mode = "function"), get(head, baseenv()))
    return(all(is_base, vapply(as.list(x)[-1], is_arithmetic, TRUE, locals, home)))
  }
  if (!head %in% c("", "$") || any(all.vars(x)[1] %in% locals)) return(FALSE)
  value <- tryCatch(eval(x, home), error = function(e) NULL)
  all(is.numeric(value), length(value) == 1)
}
