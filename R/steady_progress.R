# Progress of steady states. The verb that the user called owns the display, and the work within it,
# the core's included, reports to that.

# Lasts until the calling function ends.
local_progress <- function(title, caller = parent.frame()) {
  if (!is.null(cache$progress)) return(invisible())
  cache$progress <- list(
    show = delayed_progress(title, caller), started = proc.time()[["elapsed"]]
  )
  do.call(on.exit, list(quote(end_progress()), add = TRUE), envir = caller)
}

end_progress <- function() cache$progress <- NULL

# `describe()` words the state of the work, and is kept for the core's reports, which have none.
report_progress <- function(describe = cache$progress$describe) {
  progress <- cache$progress
  if (is.null(progress)) return(NULL)
  cache$progress$describe <- describe
  progress$show(toString(c(
    if (!is.null(describe)) describe(),
    sprintf("%.0f s so far", proc.time()[["elapsed"]] - progress$started)
  )))
}
