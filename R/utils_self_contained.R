# Formulas that carry what they name, so that they mean the same after saveRDS() and on a worker.

# `known` and `functions` are the names that the package supplies, and `label` is for messages.
self_contained <- function(formula, known, label, functions = character()) {
  home <- environment(formula) %||% globalenv()
  if (isTRUE(attr(home, "hact_contained"))) return(formula)
  symbols <- free_symbols(formula)
  variables <- setdiff(symbols$variables, known)
  # A parameter that was left out, such as `beta`, must not pass for R's function of that name.
  is_missing <- function(name) {
    !exists(name, home) || (is.function(get(name, home)) && is_from_package(name, home, "any") &&
      !name %in% symbols$passed)
  }
  called <- setdiff(symbols$functions, functions)
  absent <- c(
    Filter(is_missing, variables),
    Filter(function(name) !exists(name, home, mode = "function"), called)
  )
  if (length(absent) > 0) abort_unknown_symbol(absent[1], known, label)

  store <- new_store()
  variables <- union(variables, setdiff(maybe_free(formula[[length(formula)]]), known))
  for (name in variables) keep_object(name, home, "any", store)
  for (name in called) keep_object(name, home, "function", store)
  environment(formula) <- store
  formula
}

new_store <- function() structure(new.env(parent = baseenv()), hact_contained = TRUE)

nearest_name <- function(name, known) {
  known[which.min(utils::adist(name, known, ignore.case = TRUE))]
}

abort_unknown_symbol <- function(name, known, label, problem = "is not defined") {
  abort_input(
    "{label} uses `{name}`, which {problem}.",
    hint = "The nearest name is `{nearest_name(name, known)}`."
  )
}

# The `variables` and `functions` that code names without defining them, and the variables that are
# `passed` to a function that takes functions.
free_symbols <- function(code) {
  found <- new.env()
  found$variables <- found$functions <- found$passed <- character()
  if (is.function(code)) {
    add_symbols(call("function", formals(code), body(code)), character(), found)
  } else {
    add_symbols(as.call(as.list(code)), assigned_names(code), found)
  }
  as.list(found)
}

add_symbols <- function(x, bound, found) {
  if (is.name(x)) found$variables <- union(found$variables, setdiff(as.character(x), c("", bound)))
  if (!typeof(x) %in% c("language", "pairlist")) return(invisible())
  head <- head_of(x)
  if (head %in% c("::", ":::")) return(invisible())
  found$functions <- union(found$functions, setdiff(head, c("", bound)))
  if (head == "function") bound <- c(bound, names(x[[2]]), assigned_names(x[[3]]))
  if (grepl("apply$|^(Map|Reduce|Filter|outer|do.call|Vectorize)$", head)) {
    found$passed <- union(found$passed, all.vars(x))
  }
  parts <- if (head %in% c("$", "@")) list(x[[2]]) else as.list(x)[if (nzchar(head)) -1 else TRUE]
  lapply(parts, add_symbols, bound, found)
}

# The name of the function that `x` calls, if it has one.
head_of <- function(x) if (is.call(x) && is.name(x[[1]])) as.character(x[[1]]) else ""

assigned_names <- function(x) {
  if (!is.call(x)) return(character())
  assigns <- is.name(x[[1]]) && as.character(x[[1]]) %in% c("<-", "=", "for") && is.name(x[[2]])
  c(if (assigns) as.character(x[[2]]), unlist(lapply(as.list(x), assigned_names)))
}

# Names that code may take from outside although it assigns them too, as in `x <- 2 * x`, and those
# that it looks up from a string.
maybe_free <- function(code) {
  looked_up <- function(x) {
    if (!is.call(x)) return(NULL)
    by_name <- head_of(x) %in% c("get", "do.call", "match.fun") && is.character(x[2][[1]])
    c(if (by_name) x[[2]], unlist(lapply(as.list(x), looked_up)))
  }
  assigned <- read <- character()
  for (x in if (head_of(code) == "{") as.list(code)[-1] else list(code)) {
    assigns <- head_of(x) %in% c("<-", "=") && is.name(x[[2]])
    read <- c(read, setdiff(all.vars(if (assigns) x[[3]] else x), assigned))
    if (assigns) assigned <- c(assigned, as.character(x[[2]]))
  }
  c(intersect(read, assigned_names(code)), looked_up(code))
}

is_from_package <- function(name, home, mode) {
  where <- where_defined(name, home, mode)
  isNamespace(where) || identical(where, baseenv()) ||
    startsWith(environmentName(where), "package:")
}

# Copies an object into `store`. The user's functions get stores of their own; `seen` maps those
# that are being copied to their copies, for functions that call each other.
keep_object <- function(name, home, mode, store, seen = list()) {
  if (!exists(name, home, mode = mode) || name == "...") return(invisible())
  value <- get(name, home, mode = mode)
  if (!identical(value, get0(name, baseenv(), mode = mode))) store[[name]] <- carried(value, seen)
}

# A function that a package made for the user, as Vectorize() does, has a copy too, which still sees
# that package.
carried <- function(value, seen = list()) {
  if (is.list(value) && !is.object(value)) return(lapply(value, carried, seen))
  if (is_own_environment(value)) return(carried_environment(value, seen))
  if (typeof(value) != "closure" || is_library_function(value)) return(value)
  if (isTRUE(attr(environment(value), "hact_contained"))) return(value)
  known <- Find(function(pair) identical(pair$original, value), seen)
  known$copy %||% contained_copy(value, seen)
}

# One that a user keeps numbers in, as in `settings$tax`.
is_own_environment <- function(value) {
  is.environment(value) && !is.object(value) && !nzchar(environmentName(value))
}

carried_environment <- function(value, seen) {
  known <- Find(function(pair) identical(pair$original, value), seen)
  if (!is.null(known)) return(known$copy)
  copy <- new.env(parent = baseenv())
  seen <- c(seen, list(list(original = value, copy = copy)))
  list2env(lapply(as.list(value, all.names = TRUE), carried, seen), copy)
}

contained_copy <- function(value, seen) {
  home <- environment(value)
  symbols <- free_symbols(value)
  symbols$variables <- union(
    symbols$variables, setdiff(maybe_free(body(value)), names(formals(value)))
  )
  if ("..." %in% symbols$variables) return(value)
  copy <- value
  environment(copy) <- new_store()
  if (isNamespace(topenv(home))) {
    parent.env(environment(copy)) <- topenv(home)
    is_local <- function(name) exists(name, home) && !is_from_package(name, home, "any")
    symbols <- lapply(symbols, Filter, f = is_local)
  }
  seen <- c(seen, list(list(original = value, copy = copy)))
  lapply(symbols$functions, keep_object, home, "function", environment(copy), seen)
  lapply(symbols$variables, keep_object, home, "any", environment(copy), seen)
  copy
}
