# Dates that data carry outside their columns: as the names of rows, or as an index.

# Names of rows that are dates. Whole numbers could be those of rows, so they claim no frequency.
row_dating <- function(labels, label) {
  if (!is.numeric(labels)) {
    # R tells a repeated row from the first by a suffix.
    stems <- sub("\\.1$", "", plain_text(labels))
    labels <- ifelse(stems %in% labels, stems, plain_text(labels))
  }
  if (!holds_date_text(labels) && !holds_date_numbers(labels)) return(NULL)
  reading <- best_reading(column_readings(labels))
  if (!is.numeric(labels) || !is_whole(labels) || !reading$is_fallback) {
    return(new_dating(reading, label, labels, "row_dates"))
  }
  if (all(labels >= 1800 & labels <= 2100, na.rm = TRUE)) {
    new_dating(replace(reading, "unit", "count"), label, labels, "row_years")
  }
}

# The dates that a `ts` or a `zoo` object carries, or NULL.
index_dating <- function(data) {
  if (inherits(data, "zoo")) {
    index <- attr(data, "index")
    if (inherits(data, "xts")) index <- .POSIXct(as.double(index), attr(index, "tzone"))
    return(column_dating(index, "its index", "index"))
  }
  if (is.list(data)) data <- common_time_series(Filter(stats::is.ts, as.list(data)))
  if (!stats::is.ts(data)) return(NULL)
  times <- as.double(stats::time(data))
  # A `ts` that was given no dates counts from 1, once in each unit.
  is_dated <- are_years(times[1]) || stats::frequency(data) %in% c(2, 4, 12, 52)
  reading <- best_reading(list(new_reading(times, if (is_dated) "years" else "count")))
  new_dating(reading, "its `time()`", times, if (is_dated) "dates" else "counter")
}

# The first of some columns that are each a `ts`, which must cover the same periods.
common_time_series <- function(series) {
  if (length(series) == 0) return(NULL)
  differs <- function(x) !isTRUE(all.equal(stats::tsp(x), stats::tsp(series[[1]])))
  other <- Position(differs, series)
  if (!is.na(other)) {
    abort_input(
      "In `data`, the time series {ticked(names(series)[c(1, other)])} cover different periods.",
      hint = "Join them with `cbind()`, which lines up their dates."
    )
  }
  series[[1]]
}
