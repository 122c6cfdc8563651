# Messages are given in pieces that are joined by spaces, with {code} filled in from the caller.

fill_in <- function(pieces, envir) {
  cli::format_inline(paste(pieces, collapse = " "), .envir = envir)
}

compose <- function(pieces, hint, envir) {
  c(fill_in(pieces, envir), i = if (length(hint) > 0) fill_in(hint, envir))
}

# The call through which the user entered the package.
entry_call <- function() {
  home <- topenv()
  frames <- seq_len(sys.nframe())
  ours <- vapply(frames, function(k) identical(environment(sys.function(k)), home), logical(1))
  call <- sys.call(frames[ours][[1]])
  # do.call() puts whole objects into the call, which would flood the message.
  if (!is.function(call[[1]])) call
}

abort_hact <- function(kind, pieces, hint = NULL, ..., envir = parent.frame()) {
  rlang::abort(
    compose(pieces, hint, envir),
    class = c(paste0("hact_error_", kind), "hact_error"), ..., call = entry_call()
  )
}

abort_input <- function(..., hint = NULL, envir = parent.frame()) {
  abort_hact("input", c(...), hint, envir = envir)
}

warn_hact <- function(kind, ..., hint = NULL, envir = parent.frame()) {
  rlang::warn(
    compose(c(...), hint, envir), class = c(paste0("hact_warning_", kind), "hact_warning")
  )
}

# Below this mass at the last node, moving the bound moves r by about 1e-8 or less.
top_mass_limit <- 1e-7

warn_if_cramped <- function(top_mass, upper, model) {
  if (abs(top_mass) > top_mass_limit) kind_of(model)$warn_of_top(abs(top_mass), upper, model)
}

without_grid_warning <- function(code) {
  withCallingHandlers(code, hact_warning_grid = function(w) invokeRestart("muffleWarning"))
}

num <- function(x, digits = 4) {
  vapply(x, format, character(1), digits = digits, USE.NAMES = FALSE)
}

count <- function(x) format(x, big.mark = ",", scientific = FALSE, trim = TRUE)

ticked <- function(names) paste0("`", names, "`", collapse = ", ")

describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.atomic(x) && length(x) == 1 && !is.factor(x)) {
    if (is.character(x)) encodeString(x, quote = "\"") else num(x, 7)
  } else if (is.atomic(x) && is.null(dim(x)) && !is.object(x)) {
    sprintf("a %s vector of length %d", mode(x), length(x))
  } else {
    sprintf("an object of class <%s>", class(x)[[1]])
  }
}
