# Results that print with a line which says how to read them.

# Like a solution, a frame is plain again once it has been edited or bound to others.
new_noted <- function(columns, note) {
  if (is.null(note)) new_frame(columns) else new_solution(columns, "hact_noted", list(note = note))
}

#' @export
print.hact_noted <- function(x, ...) {
  print(as_plain(x), ...)
  if (is_intact(x)) writeLines(record_of(x)$note)
  invisible(x)
}
