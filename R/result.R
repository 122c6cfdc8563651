# Results are data frames with a record in the attribute "hact". A solution's record has a
# fingerprint of its columns, so that no altered frame passes for it. A table has none, and keeps
# its class for as long as it keeps its columns.

# data.table sorts and renames in place, so no frame may share a vector with another. Only columns
# that are `fresh` from the core need no copy.
new_frame <- function(columns, class = NULL, fresh = FALSE) {
  if (!fresh) columns <- core_copy(columns)
  attr(columns, "row.names") <- .set_row_names(length(columns[[1]]))
  class(columns) <- c(class, "data.frame")
  columns
}

new_table <- function(columns, class, record = list(), fresh = FALSE) {
  check_columns(columns, class)
  frame <- new_frame(columns, c(class, "hact_result"), fresh)
  # Tables have had one layout, which every version reads.
  record$format <- if (is.null(record$model) && is.null(record$steady_state)) 1L else current_format
  record$columns <- core_copy(names(columns))
  attr(frame, "hact") <- record
  frame
}

new_solution <- function(columns, class, record, fresh = FALSE) {
  record$fingerprint <- core_fingerprint(columns)
  record$sketch <- core_sketch(columns)
  new_table(columns, class, record, fresh)
}

record_of <- function(x) {
  record <- attr(x, "hact", exact = TRUE)
  if (identical(record$format, 1L)) migrate_record(record, x) else record
}

is_intact <- function(x, record = record_of(x)) {
  if (is.null(record) || !all(record$columns %in% names(x))) return(FALSE)
  if (is.null(record$fingerprint)) return(TRUE)
  columns <- .subset(x, record$columns)
  identical(core_fingerprint(columns), record$fingerprint) || is_text_copy(columns, record)
}

# `saveRDS(ascii = TRUE)` rounds to 16 digits, which changes the fingerprint but hardly the sketch.
is_text_copy <- function(columns, record) {
  if (!core_has_16_digits(columns)) return(FALSE)
  if (is.null(record$sketch)) {
    has_rows_in_order(columns, record)
  } else {
    core_fits_sketch(columns, record$sketch)
  }
}

# Format 1 has no sketch, so this is all that can be asked of its text copies.
has_rows_in_order <- function(columns, record) {
  if (!is.null(record$households)) {
    return(length(columns$r) == 1 && core_has_16_digits(unclass(record$households)))
  }
  if (!is.null(columns[["time"]])) {
    all_there <- length(record$paths[[1]]$mass) %in% c(0, length(columns$time))
    return(all_there && columns$time[1] == 0 && !is.unsorted(columns$time, strictly = TRUE))
  }
  rows <- record$model$grid$n * length(record$model$income$levels)
  identical(order(columns$state, columns$wealth), seq_len(rows))
}

# Returns the record of `x`, which must be a whole result of one of `classes`.
check_result <- function(x, name, classes, makers) {
  check_given(x, name)
  if (!inherits(x, classes)) {
    abort_input(
      "`{name}` must be a result of {makers}, but is {describe(x)}.",
      hint = if (is.data.frame(x) && !inherits(x, "hact_result")) {
        "A filtered, reordered or bound result is a plain data frame: pass the original."
      }
    )
  }
  record <- check_format(record_of(x), name)
  if (!is_intact(x, record) || !(is.null(record$households) || is_intact(record$households))) {
    abort_input(
      "`{name}` has been edited, reordered or bound to other rows,",
      "so it is no longer the solution of its model.",
      hint = "Pass the result as the solver returned it. Adding columns is safe."
    )
  }
  record
}

as_plain <- function(x) {
  attr(x, "hact") <- NULL
  class(x) <- class(x)[!startsWith(class(x), "hact_")]
  x
}

# Gives `frame` the class of `template`, from which it was derived, if it still deserves it.
restore_result <- function(frame, template) {
  if (!is.data.frame(frame)) return(frame)
  if (!is_intact(frame, record_of(template))) return(as_plain(frame))
  attr(frame, "hact") <- attr(template, "hact")
  class(frame) <- class(template)
  frame
}

#' @export
`[.hact_result` <- function(x, ...) restore_result(NextMethod(), x)

#' @export
rbind.hact_result <- function(...) {
  frame <- rbind.data.frame(...)
  restore_result(frame, frame)
}

#' @export
as.data.frame.hact_result <- function(x, ...) as.data.frame(as_plain(x), ...)

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.hact_result <- function(data, template) restore_result(data, template)

#' @exportS3Method vctrs::vec_restore
vec_restore.hact_result <- function(x, to, ...) {
  restore_result(vctrs::vec_restore(x, as_plain(to)), to)
}

#' @export
`names<-.hact_result` <- function(x, value) restore_result(NextMethod(), x)
