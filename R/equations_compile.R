# From R code to the graph of elementary operations that the core evaluates and differentiates. This
# is the only place that gives users' code a meaning. A compiled market is plain data, and is saved
# with it.

# In the order of the core's `Op`.
operations <- c(
  "constant", "input", "+", "-", "*", "/", "^", "exp", "expm1", "log", "log1p", "max", "min", "<",
  "<=", "==", "if", "call", "d", "steady"
)
operation_codes <- as.list(stats::setNames(seq_along(operations), operations))

# Each of `nodes` is its operation, an index, a value and its operands. An input's index is into
# `symbols`, and a call's into `calls`. `flags` are the nodes that are true or false, and `literals`
# the numbers that were typed.
new_graph <- function() {
  list2env(list(
    nodes = list(), symbols = character(), calls = list(), flags = integer(), literals = integer()
  ))
}

graph_data <- function(graph) mget(c("nodes", "symbols", "calls", "literals"), graph)

# NA stands for code that is not a number, and spreads to what is made of it.
add_node <- function(graph, operation, operands = NULL, index = 0, value = 0) {
  if (anyNA(operands)) return(NA_integer_)
  place <- length(graph$nodes) + 1L
  graph$nodes[[place]] <- c(operation_codes[[operation]], index, value, operands)
  place
}

add_number <- function(graph, value) {
  is_number <- (is.numeric(value) || is.logical(value)) && length(value) == 1
  if (is_number) add_node(graph, "constant", value = as.double(value)) else NA_integer_
}

add_symbol <- function(graph, name) {
  if (!name %in% graph$symbols) graph$symbols <- c(graph$symbols, name)
  add_node(graph, "input", index = match(name, graph$symbols))
}

# Where code is compiled. `home` has its functions and constants. `variable(name)` returns a node,
# or NULL for a name that is not a variable. `operators` are functions of a call and a scope. A
# `strict` scope gives NA where another would hand code to R.
new_scope <- function(graph, home, variable = function(name) NULL, operators = list(),
                      strict = FALSE, depth = 0) {
  list(
    graph = graph, home = home, variable = variable, operators = operators, strict = strict,
    depth = depth, locals = new.env(parent = emptyenv())
  )
}

# Returns the node of `code`, which must give one number.
compile_number <- function(code, scope) {
  node <- compile_code(code, scope)
  if (is.na(node)) leave_to_r(code, scope, must = TRUE) else node
}

compile_code <- function(code, scope) {
  if (is.name(code)) return(variable_in(as.character(code), scope) %||% leave_to_r(code, scope))
  if (!is.call(code)) return(literal_node(code, scope))
  node <- if (is.name(code[[1]])) operator_node(code, scope)
  if (!is.null(node)) return(node)
  callee <- callee_of(code, scope$home)
  if (callee$name %in% vector_makers) return(NA_integer_)
  rule <- compile_rules[[callee$name]]
  node <- if (is.null(rule)) inline(code, callee$value, scope) else rule(as.list(code)[-1], scope)
  if (is.na(node) && !callee$name %in% arithmetic) leave_to_r(code, scope) else node
}

literal_node <- function(code, scope) {
  node <- add_number(scope$graph, code)
  if (scope$depth == 0 && is.numeric(code)) scope$graph$literals <- c(scope$graph$literals, node)
  node
}

variable_in <- function(name, scope) {
  if (nzchar(name)) scope$locals[[name]] %||% scope$variable(name) else NA_integer_
}

operator_node <- function(code, scope) {
  operator <- scope$operators[[as.character(code[[1]])]]
  if (!is.null(operator)) operator(code, scope)
}

# The function that a call calls, with its `name` if that is one of base R's own.
callee_of <- function(code, home) {
  head <- code[[1]]
  if (head_of(head) == "::") {
    name <- as.character(head[[3]])
    value <- eval(head, home)
  } else {
    name <- if (is.name(head)) as.character(head) else "."
    value <- get0(name, home, mode = "function")
  }
  list(name = if (identical(value, baseenv()[[name]])) name else ".", value = value)
}

# The body of a user's function, if that is plain arithmetic. Its derivatives are then exact, and
# its kinks are seen.
inline <- function(code, f, scope) {
  given <- if (scope$depth < deepest_inlining) arguments_given(code, f)
  if (is.null(given)) return(NA_integer_)
  inner <- new_scope(scope$graph, environment(f), strict = TRUE, depth = scope$depth + 1)
  for (name in names(formals(f))) inner$locals[[name]] <- NA_integer_
  outer <- replace(scope, "strict", TRUE)
  for (name in names(given)) inner$locals[[name]] <- compile_code(given[[name]], outer)
  for (name in setdiff(names(formals(f)), names(given))) {
    if (nzchar(deparse1(formals(f)[[name]]))) {
      inner$locals[[name]] <- compile_code(formals(f)[[name]], inner)
    }
  }
  compile_code(without_return(body(f)), inner)
}

# By name, or NULL if `f` is not a user's function with named arguments only.
arguments_given <- function(code, f) {
  if (typeof(f) != "closure" || is_library_function(f) || "..." %in% names(formals(f))) {
    return(NULL)
  }
  tryCatch(as.list(match.call(f, code))[-1], error = function(e) NULL)
}

# It ends the inlining of a function that calls itself.
deepest_inlining <- 5

without_return <- function(body) {
  if (head_of(body) == "return" && length(body) == 2) return(body[[2]])
  last <- switch(head_of(body), "{" = setdiff(length(body), 1), "if" = 3:length(body))
  for (k in last) body[k] <- list(without_return(body[[k]]))
  body
}

# Code that only R can evaluate becomes one node, a function of the variables that it names. With
# none it is a constant.
leave_to_r <- function(code, scope, must = FALSE) {
  if (scope$strict) return(stored_number(code, scope))
  operands <- integer()
  name_operators <- function(x) {
    node <- if (nzchar(head_of(x))) operator_node(x, scope)
    if (!is.null(node)) {
      operands[[deparse1(x)]] <<- node
      return(as.name(deparse1(x)))
    }
    for (k in which(vapply(as.list(x), is.call, TRUE))) x[[k]] <- name_operators(x[[k]])
    x
  }
  plain <- if (is.call(code)) name_operators(code) else code
  for (name in setdiff(free_symbols(call("(", plain))$variables, names(operands))) {
    operands[name] <- list(variable_in(name, scope))
  }
  operands <- unlist(operands)
  if (length(operands) == 0) {
    value <- eval(code, scope$home)
    return(add_number(scope$graph, if (must) check_one_number(value, code) else value))
  }
  call <- list(code = plain, home = scope$home, arguments = names(operands))
  scope$graph$calls <- c(scope$graph$calls, list(call))
  add_node(scope$graph, "call", unname(operands), length(scope$graph$calls))
}

# A name, or an element such as `eq$r`. Nothing else is run while compiling, since it may be in a
# branch that is never taken.
stored_number <- function(code, scope) {
  symbols <- free_symbols(call("(", code))
  is_variable <- function(name) !is.null(variable_in(name, scope))
  if (!all(symbols$functions %in% c("(", "$", "[[", "[")) ||
    any(vapply(symbols$variables, is_variable, TRUE))) {
    return(NA_integer_)
  }
  add_number(scope$graph, tryCatch(eval(code, scope$home), error = function(e) NULL))
}

check_one_number <- function(value, code) {
  if (length(value) != 1 || !(is.numeric(value) || is.logical(value))) {
    abort_input("`{deparse1(code)}` must give one number, but gives {describe(value)}.")
  }
  value
}

# A graph as the core reads it. `inputs` names the core's inputs in order, and `prepare` may change
# the named list of a call's arguments.
graph_for_core <- function(graph, inputs, prepare = identity) {
  list(
    nodes = graph$nodes, inputs = match(graph$symbols, inputs),
    functions = lapply(graph$calls, pointwise, prepare)
  )
}

# A function of a list of vectors that runs a call's code once for each different point.
pointwise <- function(call, prepare) {
  formals <- stats::setNames(vector("list", length(call$arguments)), call$arguments)
  f <- as.function(c(formals, list(call$code)), call$home)
  is_vectorised <- acts_by_element(call$code, call$arguments, call$home)
  function(arguments) {
    key <- if (length(arguments) == 1) arguments[[1]] else seq_along(arguments[[1]])
    # Searches step back from values that are not finite.
    needed <- which(!duplicated(key) & !is.na(Reduce(`+`, arguments)))
    points <- prepare(stats::setNames(lapply(arguments, `[`, needed), call$arguments))
    values <- if (is_vectorised) suppressWarnings(do.call(f, points))
    if (length(values) != length(needed)) values <- suppressWarnings(.mapply(f, points, NULL))
    if (any(lengths(values) != 1) || is.character(unlist(values)) || is.list(unlist(values))) {
      lapply(values, check_one_number, call$code)
    }
    as.double(unlist(values))[match(key, key[needed])]
  }
}
