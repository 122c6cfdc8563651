# A function that shows a status, once the work of `caller` has taken long enough to need one.
delayed_progress <- function(title, caller) {
  started <- proc.time()[["elapsed"]]
  shown <- -Inf
  bar <- NULL
  function(status) {
    if (isTRUE(getOption("knitr.in.progress"))) return(NULL)
    now <- proc.time()[["elapsed"]]
    if (now - started < getOption("cli.progress_show_after", 2)) return(NULL)
    # A log gets a new line for each status.
    if (now - shown < if (cli::is_dynamic_tty()) 0.1 else 5) return(NULL)
    shown <<- now
    bar <<- bar %||% cli::cli_progress_bar(
      format = paste0(title, ": {cli::pb_status}"), .envir = caller
    )
    cli::cli_progress_update(id = bar, status = status, force = TRUE, .envir = caller)
    NULL
  }
}
