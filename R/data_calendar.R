# The order of the rows of data by their dates, which must give each period one row.

# The `rows` in order and their `spacing`. `dates` and `row_labels` are columns of `data`.
read_calendar <- function(data, dates, row_labels, has_values) {
  own_names <- if (is.data.frame(data)) attr(data, "row.names") else rownames(data)
  is_automatic <- is.data.frame(data) && .row_names_info(data) < 0
  datings <- Filter(Negate(is.null), c(
    list(index_dating(data)), datings_of(dates),
    Map(row_dating, row_labels, sprintf("`%s`", names(row_labels))),
    if (!is_automatic) list(row_dating(own_names, "its row names"))
  ))
  datings <- Filter(function(dating) mean(!is.na(dating$times[has_values])) >= 0.5, datings)
  if (length(datings) == 0) {
    warn_of_unread_dates(dates, has_values)
    return(list(rows = seq_along(has_values)))
  }
  dating <- deciding_dating(datings, has_values)
  check_all_dated(dating, has_values)
  rows <- order(dating$times, na.last = NA)
  if (dating$faults > 0) abort_uneven(dating, rows)
  if (!is.null(dating$rival)) report_two_readings(dating, rows)
  has_spacing <- length(rows) > 1 && dating$unit != "count" && is.null(dating$rival)
  list(rows = rows, spacing = if (has_spacing) stats::setNames(spacing_of(dating), dating$unit))
}

# The soundest of the best rank, which no other sound one may contradict.
deciding_dating <- function(datings, has_values) {
  ranks <- vapply(datings, `[[`, 1, "rank")
  datings <- datings[ranks == min(ranks)]
  faults <- vapply(datings, function(x) x$faults + sum(is.na(x$times) & has_values), 1)
  best <- datings[[which.min(faults)]]
  other <- Find(function(x) !same_order(x, best), datings[faults == 0])
  if (!is.null(other) && best$unit == "years") {
    abort_input(
      "In `data`, {best$label} and {other$label} put the rows in different orders.",
      hint = "Drop the one that does not date the observations."
    )
  }
  best
}

date_spelling_hint <- "Write dates as `1995-04-01` or `1995Q2`, or convert them with `as.Date()`."

warn_of_unread_dates <- function(dates, has_values) {
  dates <- Filter(function(column) !all(is_blank(column[has_values])), dates)
  if (length(dates) == 0) return(invisible())
  warn_hact(
    "data", "`data${names(dates)[1]}` has {describe_cell(dates[[1]][has_values][1])}, which cannot",
    "be read as a date, so the first row is taken as the earliest and gaps go unseen.",
    hint = date_spelling_hint
  )
}

# A row with neither date nor values is blank or a note. One with values may be a total.
check_all_dated <- function(dating, has_values) {
  row <- which(is.na(dating$times) & has_values)[1]
  if (is.na(row)) return(invisible())
  abort_input(
    "`data` has values but no date in row {row}: it has {describe_cell(dating$cells[row])} in",
    "{dating$label}.",
    hint = "Date that row like the others, or drop it."
  )
}

# `rows` are those that have a date, in its order.
abort_uneven <- function(dating, rows) {
  kinds <- dating$kinds[rows]
  if (length(unique(kinds)) > 1 && "y" %in% kinds || all(c("q", "m") %in% kinds)) {
    abort_input(
      "`data` mixes frequencies in {dating$label}:",
      "{ticked(plain_text(dating$cells[rows[!duplicated(kinds)]]))}.",
      hint = "Keep the rows of one frequency."
    )
  }
  faults <- step_faults(dating$times)
  step <- c(which(faults == "repeat"), which(!is.na(faults)))[1]
  pair <- rows[step + 0:1]
  abort_step(faults[step], dating$label, pair, plain_text(dating$cells[pair]))
}

# The step is between two `rows` with these `dates`.
abort_step <- function(fault, label, rows, dates) {
  switch(fault,
    "repeat" = abort_input(
      "`data` repeats {label} = {dates[1]}, in rows {rows[1]} and {rows[2]}.",
      hint = "Keep one row for each period, of one country and one vintage, with its full date."
    ),
    gap = abort_input(
      "`data` skips periods after {label} = {dates[1]}: the next is {dates[2]}.",
      hint = "Give each period a row, with `NA` where nothing was observed."
    ),
    short = abort_input(
      "`data` is not evenly spaced: in {label}, {dates[1]} and {dates[2]} are closer than most.",
      hint = "Give each period one row, with `NA` where nothing was observed."
    )
  )
}

report_two_readings <- function(dating, rows) {
  problem <- c(
    "In `data`, the dates in {dating$label} could be read two ways, as {dating$meaning} or as",
    "{dating$rival$meaning}: they include {plain_text(dating$cells[rows[2]])}."
  )
  if (!same_order(dating, dating$rival)) abort_input(problem, hint = date_spelling_hint)
  warn_hact(
    "data", problem, "Their order is the same, but their frequency is not known.",
    hint = date_spelling_hint
  )
}
