# What the user's functions need from the workspace and from attached packages. A function takes its
# own variables to a worker, but not those. future's own search lists both kinds by name alone, and
# so can send a closure's variable in place of a global one.

needs_of <- function(x) {
  needs <- new.env()
  needs$globals <- list()
  needs$packages <- character()
  needs$visited <- list()
  add_needs(x, needs)
  list(globals = needs$globals, packages = unique(needs$packages))
}

add_needs <- function(x, needs) {
  if (is.list(x)) {
    for (element in Filter(is.recursive, unclass(x))) add_needs(element, needs)
  } else if (is.recursive(x) && !any(vapply(needs$visited, identical, TRUE, x))) {
    needs$visited <- c(needs$visited, x)
    add_variables(x, needs)
  }
}

# `x` is a function, a formula or an environment.
add_variables <- function(x, needs) {
  home <- if (is.environment(x)) x else environment(x)
  if (is.null(home) || isNamespace(home)) return(invisible())
  for (name in names_used(x)) {
    # A call skips variables that are no functions, so one name may stand for two objects.
    for (mode in c("any", "function")) add_variable(name, home, mode, needs)
  }
}

names_used <- function(x) {
  if (is.environment(x)) return(if (!is_attached(x)) ls(x, all.names = TRUE))
  if (!is.function(x)) return(all.names(x))
  # The search warns of dots that belong to an enclosing function, and leaves them out.
  used <- c(suppressWarnings(globals::findGlobals(x)), intersect("...", all.names(body(x))))
  # Methods that the user wrote for the functions that are called.
  workspace <- ls(globalenv())
  methods <- workspace[rowSums(outer(workspace, paste0(used, "."), startsWith)) > 0]
  unique(c(used, Filter(function(name) is.function(globalenv()[[name]]), methods)))
}

is_attached <- function(home) {
  any(vapply(seq_along(search()), function(k) identical(as.environment(k), home), TRUE))
}

where_defined <- function(name, home, mode) {
  while (!identical(home, emptyenv()) && !exists(name, home, mode = mode, inherits = FALSE)) {
    home <- parent.env(home)
  }
  home
}

add_variable <- function(name, home, mode, needs) {
  home <- where_defined(name, home, mode)
  label <- environmentName(home)
  if (startsWith(label, "package:")) {
    needs$packages <- c(needs$packages, sub("package:", "", label))
  } else if (!label %in% c("base", "R_EmptyEnv") && !isNamespace(home)) {
    # Reading a variable also settles a promise, which a worker could not evaluate.
    value <- tryCatch(
      eval(if (name == "...") quote(list(...)) else as.name(name), home), error = function(e) NULL
    )
    if (is_attached(home) && !name %in% names(needs$globals)) needs$globals[name] <- list(value)
    add_needs(value, needs)
  }
}

has_functions <- function(x) {
  if (!is.list(x)) return(is.recursive(x))
  any(vapply(Filter(is.recursive, unclass(x)), has_functions, TRUE))
}
