# The error of a transition's time steps, from solving it again on every other date.

check_problem <- function(record) {
  if (is.null(record$problem)) {
    abort_input("`x` was saved without the problem that it solves.", hint = "Solve the path again.")
  }
  record$problem
}

# The places of every other date, counted afresh from each jump and kink.
every_other_date <- function(times, breaks) {
  jumps <- which(after_jump(times))
  kinks <- vapply(breaks, function(time) which.min(abs(times - time)), integer(1))
  fixed <- sort(unique(c(1, jumps - 1, jumps, kinks, length(times))))
  sort(union(fixed, unlist(Map(seq, fixed[-length(fixed)], fixed[-1], by = 2))))
}

refine_in_time <- function(x) {
  record <- check_result(x, "x", "hact_transition", "`solve_transition()`")
  problem <- check_problem(record)
  kept <- every_other_date(problem$times, problem$breaks)
  if (length(kept) < 4) abort_input("`x` has too few dates to tell its error in time.")
  coarse <- overwrite(
    problem,
    list(times = problem$times[kept], values = lapply(problem$values, `[`, kept), shown = 1L)
  )
  other <- solve_problem(coarse, may_shrink = FALSE)$columns
  both <- which(problem$shown %in% kept)
  names <- setdiff(record$columns, c("time", "excess"))
  # Steps twice as long make four times the error, or twice where a path restarts.
  gaps <- unlist(lapply(names, function(name) {
    gap <- x[[name]][both] - other[[name]][match(problem$shown[both], kept)]
    stats::approx(both, gap, seq_len(nrow(x)), rule = 2)$y
  }))
  value <- unlist(.subset(x, names), use.names = FALSE)
  new_frame(list(
    quantity = rep(names, each = nrow(x)), time = rep(x$time, length(names)), value = value,
    limit = value + gaps / 3, error = abs(gaps) / 2
  ))
}

format_time_error <- function(x) {
  refined <- tryCatch(refine_in_time(x), hact_error = function(e) NULL)
  changes <- path_changes(as_plain(x)[record_of(x)$columns], record_of(x)$steady_state)
  peaks <- vapply(changes[c("r", "assets", "consumption")], function(x) max(abs(x)), numeric(1))
  peaks <- peaks[peaks > 0]
  if (is.null(refined) || length(peaks) == 0) return(NULL)
  shares <- tapply(refined$error, refined$quantity, max)[names(peaks)] / peaks
  paste(
    "Error in time, as a share of the largest move:",
    toString(paste0(names(shares), " ", num(100 * shares, 1), "%"))
  )
}
