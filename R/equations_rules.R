# How the functions of base R that the core knows are compiled. A rule takes the arguments of a call
# and a scope, and returns a node, or NA to leave the call to R. See equations_compile.R.

# Arithmetic on a vector is a vector too, so these leave to R whatever takes their result.
arithmetic <- c("(", "+", "-", "*", "/", "^", "exp", "expm1", "log", "log1p", "sqrt", "abs")
vector_makers <- c("c", ":", "list", "rep", "seq", "seq_len", "cumsum", "range")

# A rule for calls with one of `counts` unnamed arguments. `build` takes the graph and their nodes.
positional <- function(counts, build) {
  function(arguments, scope) {
    if (!length(arguments) %in% counts || !is.null(names(arguments))) return(NA_integer_)
    nodes <- vapply(arguments, compile_code, 1L, scope)
    if (anyNA(nodes)) NA_integer_ else build(scope$graph, nodes)
  }
}

elementary <- function(operation, count) {
  positional(count, function(graph, x) add_node(graph, operation, x))
}

negated <- function(graph, x) add_node(graph, "-", c(add_number(graph, 0), x))

extreme <- function(operation) {
  positional(1:100, function(graph, x) {
    Reduce(function(a, b) add_node(graph, operation, c(a, b)), x)
  })
}

as_flag <- function(graph, node) {
  graph$flags <- c(graph$flags, node)
  node
}

# `yes` and `no` are nodes, and the `test` may be any number.
add_choice <- function(graph, test, yes, no) {
  if (test %in% graph$flags) return(add_node(graph, "if", c(test, yes, no)))
  add_node(graph, "if", c(add_node(graph, "==", c(test, add_number(graph, 0))), no, yes))
}

truth_of <- function(graph, node, value = 1) {
  as_flag(graph, add_choice(graph, node, add_number(graph, value), add_number(graph, 1 - value)))
}

comparison <- function(operation, order) {
  positional(2, function(graph, x) as_flag(graph, add_node(graph, operation, x[order])))
}

both <- positional(2, function(graph, x) {
  as_flag(graph, add_choice(graph, x[1], truth_of(graph, x[2]), add_number(graph, 0)))
})

either <- positional(2, function(graph, x) {
  as_flag(graph, add_choice(graph, x[1], add_number(graph, 1), truth_of(graph, x[2])))
})

# The core evaluates both branches, so they must hold nothing that R would run.
lazily <- function(rule) function(arguments, scope) rule(arguments, replace(scope, "strict", TRUE))

choice <- positional(3, function(graph, x) add_choice(graph, x[1], x[2], x[3]))

statements <- function(arguments, scope) {
  scope$locals <- list2env(as.list(scope$locals, all.names = TRUE), parent = emptyenv())
  node <- NA_integer_
  for (k in seq_along(arguments)) {
    code <- arguments[[k]]
    assigns <- head_of(code) %in% c("<-", "=") && is.name(code[[2]])
    # An assignment inside a branch would outlive it.
    if (!assigns && k < length(arguments)) return(NA_integer_)
    node <- compile_code(if (assigns) code[[3]] else code, scope)
    if (is.na(node)) return(node)
    if (assigns) scope$locals[[as.character(code[[2]])]] <- node
  }
  node
}

compile_rules <- list(
  "(" = positional(1, function(graph, x) x),
  "as.numeric" = positional(1, function(graph, x) x),
  "+" = positional(1:2, function(graph, x) if (length(x) == 1) x else add_node(graph, "+", x)),
  "-" = positional(1:2, function(graph, x) {
    if (length(x) == 1) negated(graph, x) else add_node(graph, "-", x)
  }),
  "*" = elementary("*", 2), "/" = elementary("/", 2), "^" = elementary("^", 2),
  exp = elementary("exp", 1), expm1 = elementary("expm1", 1), log1p = elementary("log1p", 1),
  log = function(arguments, scope) {
    if (length(arguments) == 1) return(elementary("log", 1)(unname(arguments), scope))
    leave_to_r(as.call(c(quote(base::log), arguments)), scope)
  },
  sqrt = positional(1, function(graph, x) add_node(graph, "^", c(x, add_number(graph, 0.5)))),
  abs = positional(1, function(graph, x) add_node(graph, "max", c(x, negated(graph, x)))),
  sign = positional(1, function(graph, x) {
    zero <- add_number(graph, 0)
    add_node(graph, "-", c(add_node(graph, "<", c(zero, x)), add_node(graph, "<", c(x, zero))))
  }),
  max = extreme("max"), pmax = extreme("max"), min = extreme("min"), pmin = extreme("min"),
  "<" = comparison("<", 1:2), ">" = comparison("<", 2:1), "<=" = comparison("<=", 1:2),
  ">=" = comparison("<=", 2:1), "==" = comparison("==", 1:2),
  "!=" = positional(2, function(graph, x) {
    truth_of(graph, as_flag(graph, add_node(graph, "==", x)), 0)
  }),
  "!" = positional(1, function(graph, x) truth_of(graph, x, 0)),
  "&" = both, "|" = either, "&&" = lazily(both), "||" = lazily(either),
  ifelse = choice, "if" = lazily(choice), "{" = lazily(statements)
)

# Functions that give each element of their arguments the answer that it would get alone.
elementwise <- c(
  arithmetic, "<", ">", "<=", ">=", "==", "!=", "&", "|", "!", "%%", "%/%", "{", "<-", "return",
  "pmax", "pmin", "floor", "ceiling", "round", "sign", "sin", "cos", "tanh", "log2", "log10",
  "as.numeric", "pnorm", "dnorm", "plogis"
)

# Whether code that is left to R can take all points at once, which is far faster. `own` are the
# names that vary.
acts_by_element <- function(code, own, home, depth = 0) {
  symbols <- free_symbols(call("(", code))
  is_single <- function(name) length(get0(name, home)) == 1 && !is.function(get0(name, home))
  acts_so <- function(name) {
    f <- get0(name, home, mode = "function")
    if (is.null(f) || is_library_function(f)) return(name %in% elementwise)
    is_plain <- depth < deepest_inlining && !any(vapply(formals(f), is.call, TRUE))
    head_of(body(f)) == ".approxfun" ||
      (is_plain && acts_by_element(body(f), names(formals(f)), environment(f), depth + 1))
  }
  !any(c("::", ":::") %in% all.names(code)) && all(vapply(symbols$functions, acts_so, TRUE)) &&
    all(vapply(setdiff(symbols$variables, own), is_single, TRUE))
}

# A package such as Matrix makes S4 generics of base functions, which live beside its namespace.
is_library_function <- function(f) is.primitive(f) || isS4(f) || isNamespace(environment(f))
