# A transition in short spans of time, over each of which households keep the policies of its
# middle.

# For each span between the rising `ends`, a list by type of what the core needs. Beyond the
# horizon, the last date's policies hold.
spans_of <- function(path, ends) {
  record <- record_of(path)
  Map(function(from, to) {
    frame <- households_at(record, path$time, min((from + to) / 2, max(path$time)))
    lapply(blocks_of(frame), function(block) {
      list(type = block_for_core(block), households = block$columns, length = to - from)
    })
  }, ends[-length(ends)], ends[-1])
}

# `times`, and the dates of `path` between them.
span_ends <- function(path, times) {
  sort(unique(c(times, path$time[path$time > min(times) & path$time < max(times)])))
}

mpc_along <- function(path, times, horizon, amount) {
  record <- check_result(path, "x", "hact_transition", "`solve_transition()`")
  blocks <- lapply(check_path_times(times %||% 0, path), function(time) {
    frame <- households_at(record, path$time, time)
    if (time == (times %||% 0)[1]) warn_of_small_windfall(frame, amount)
    spans <- spans_of(path, span_ends(path, time + c(0, horizon)))
    shares <- lapply(seq_along(record$paths), function(type) {
      from_core(core_path_mpc(lapply(spans, `[[`, type), amount))
    })
    c(
      list(time = rep(time, nrow(frame))),
      by_household(frame, stack_types(shares, record$model)["mpc"], NULL)
    )
  })
  new_table(do.call(Map, c(list(c), blocks)), "hact_mpc")
}

# For each type, the columns of `counts` households at `times`, by household and then time.
simulate_along <- function(path, counts, times) {
  record <- record_of(path)
  blocks_at <- function(time) blocks_of(households_at(record, path$time, time))
  ends <- span_ends(path, c(0, check_path_times(times, path)))
  # Wealth is carried as its height above the limit.
  lift <- function(panel, by) replace(panel, "wealth", list(panel$wealth + by))
  panels <- Map(function(block, count) {
    lift(draw_places(block, count, 0), -block$nodes[1])
  }, blocks_at(0), counts)
  seen <- list()
  for (k in seq_along(ends)) {
    if (k > 1) {
      panels <- Map(function(panel, span) {
        lift(core_advance_panel(span, lift(panel, span$type$wealth[1])), -span$type$wealth[1])
      }, panels, spans_of(path, ends[k - 1:0])[[1]])
    }
    if (!ends[k] %in% times) next
    seen[[length(seen) + 1]] <- Map(function(panel, block) {
      with_choices(lift(panel, block$nodes[1]), block)
    }, panels, blocks_at(ends[k]))
  }
  lapply(seq_along(counts), function(type) {
    do.call(Map, c(list(function(...) c(rbind(...))), lapply(seen, `[[`, type)))
  })
}
