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
    names(dates) <- sprintf("`data$%s`", names(dates))
    names(row_labels) <- sprintf("`data$%s`", names(row_labels))
    if (!is_automatic) row_labels[["`rownames(data)`"]] <- own_names
    warn_of_unread_dates(c(dates, Filter(looks_like_dates, row_labels)), has_values)
    warn_of_dropped_rows(row_labels, attr(data, "na.action"), length(has_values))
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
    "data", "{names(dates)[1]} has {describe_cell(dates[[1]][has_values][1])}, which cannot",
    "be read as a date, so the first row is taken as the earliest and gaps go unseen.",
    hint = date_spelling_hint
  )
}

# Text that mostly has a year in it, or short numbers joined as in dates.
looks_like_dates <- function(labels) {
  text <- plain_text(labels)
  pattern <- "(^|[^0-9])((1[6-9]|20)[0-9]{2}|[0-9]{1,2}([-/:. ]|[A-Za-z]{1,3})[0-9]{1,2})([^0-9]|$)"
  isTRUE(mean((grepl(pattern, text) & is.na(cell_numbers(text)))[text != ""]) > 0.5)
}

# Without dates, only the numbers of the rows or a record of those `omitted` can show a gap.
warn_of_dropped_rows <- function(row_labels, omitted, size) {
  numbers <- Filter(function(x) !anyNA(x) && is_whole(x), lapply(row_labels, cell_numbers))
  gaps <- lapply(numbers, function(x) {
    steps <- diff(x)
    # Even steps pick one series from a stack, or one period in several.
    if (size > 2 && (all(steps > 0) || all(steps < 0))) which(abs(steps) > min(abs(steps)))
  })
  kept <- setdiff(seq_len(size + length(omitted)), omitted)
  # The record outlasts a later choice of rows, which it does not describe.
  if (length(kept) == size && all(vapply(numbers, function(x) all(x == kept), TRUE))) {
    gaps[["`na.omit()`"]] <- which(diff(kept) > 1)
  }
  gaps <- Filter(length, gaps)
  if (length(gaps) == 0) return(invisible())
  warn_hact(
    "data", "{names(gaps)[1]} shows that rows were dropped after row {gaps[[1]][1]} of `data`.",
    "It has no dates, so the rows that remain are taken as consecutive periods.",
    hint = c(
      "Give each period a row, with `NA` where nothing was observed. If no period is missing, add",
      "a column `time` that counts them."
    )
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
