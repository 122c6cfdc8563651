# Which columns of data hold dates, alone or together.

year_names <- c("year", "yr", "years", "jahr", "fiscalyear")
# The mark with which a bare number in each of these columns follows a year.
part_marks <- c(
  week = "w", month = "m", mon = "m", mo = "m", monat = "m", quarter = "q", qtr = "q", qrt = "q",
  quartal = "q", q = "q", half = "h", semester = "h", period = ""
)
calendar_names <- c(
  year_names, names(part_marks), "date", "dates", "datum", "time", "t", "day", "index", "id",
  "observationdate", "timeperiod", "yearqtr", "yearquarter", "yearmon", "yearmonth"
)

# A lone `q` is a price, so it is a quarter only beside a year.
is_calendar <- function(column, name, has_year) {
  name <- plain_names(name)
  if (name == "q") return(has_year && all(cell_numbers(column) %in% c(1:4, NA)))
  name %in% calendar_names || holds_date_text(column) || holds_date_numbers(column)
}

# The names of rows, unlike a series without a name, are text, whole numbers or dates.
is_row_label <- function(column, name) {
  # data.table calls them `V1`, as R does the first column of any matrix.
  if (!is_unnamed(name)) return(name == "V1" && setequal(column, seq_along(column)))
  !is.numeric(column) || all(is.na(column)) || mean(column %% 1 == 0, na.rm = TRUE) > 0.5 ||
    holds_date_numbers(column)
}

# Each way to date the rows is a reading with the `label` and `cells` that messages show, and a
# `rank`. The lowest rank decides.
dating_ranks <- c(dates = 1, row_dates = 2, counter = 3, coarse = 4, row_years = 5)

new_dating <- function(reading, label, cells, rank) {
  if (!is.null(reading)) c(reading, list(label = label, cells = cells, rank = dating_ranks[[rank]]))
}

datings_of <- function(columns) {
  names <- plain_names(names(columns))
  own <- Map(column_dating, columns, paste0("`", names(columns), "`"), names)
  is_dated <- vapply(own, function(dating) isTRUE(dating$rank == dating_ranks[["dates"]]), TRUE)
  year <- match(TRUE, names %in% year_names)
  parts <- stats::na.omit(match(names(part_marks), replace(names, is_dated, "")))
  joint <- lapply(parts, function(part) {
    day <- if (part_marks[[names[part]]] == "m") which(names == "day")
    joint_dating(columns[c(year[!is.na(year)], part, day)], part_marks[[names[part]]], !is.na(year))
  })
  Filter(Negate(is.null), unname(c(joint, own)))
}

column_dating <- function(column, label, name) {
  readings <- column_readings(column)
  if (name %in% year_names && all(cell_numbers(column) %in% c(0:99, NA))) {
    readings <- c(readings, number_readings(full_years(cell_numbers(column))))
  }
  reading <- best_reading(readings)
  if (is.null(reading)) return(NULL)
  times <- reading$times[!is.na(reading$times)]
  if (mean(duplicated(times)) > 0.4) {
    if (name %in% year_names) reading <- within_years(reading) %||% reading
    return(new_dating(reading, label, column, "coarse"))
  }
  new_dating(reading, label, column, if (reading$unit == "years") "dates" else "counter")
}

# A rising year on four or twelve rows each leaves them in their order.
within_years <- function(reading) {
  dated <- !is.na(reading$times)
  runs <- rle(reading$times[dated])
  size <- max(runs$lengths)
  if (is.unsorted(runs$values) || !size %in% c(4, 12)) return(NULL)
  places <- sequence(runs$lengths, from = c(size - runs$lengths[1], 0 * runs$lengths[-1]))
  times <- replace(reading$times, dated, reading$times[dated] + places / size)
  best_reading(list(new_reading(times)))
}

# `columns` are any year, a part of it such as a quarter, and any day.
joint_dating <- function(columns, mark, has_year) {
  texts <- lapply(columns, plain_text)
  part <- texts[[1 + has_year]]
  numbers <- cell_numbers(part)
  if (is_running_count(numbers, mark)) return(NULL)
  if (0 %in% numbers) part <- plain_text(numbers + 1)
  part <- ifelse(grepl("^[0-9]+$", part) & length(texts) < 3, paste(mark, part), part)
  read <- function(years) {
    dates <- do.call(paste, c(list(sprintf("%04.0f", years), part), texts[-seq_len(1 + has_year)]))
    best_reading(text_readings(ifelse(part == "", "", dates)))
  }
  years <- if (has_year) filled_years(texts[[1]]) else turning_years(read(2000)$times)
  reading <- if (length(years) > 0) read(years)
  if (sum(!is.na(reading$times)) <= sum(part != "") / 2) return(NULL)
  label <- paste0("`", names(columns), "`", collapse = " and ")
  cells <- trimws(do.call(paste, unname(texts)))
  new_dating(reading, label, cells, if (has_year) "dates" else "coarse")
}

# Whether quarters, say, are numbered through the sample and not within each year.
is_running_count <- function(numbers, mark) {
  most <- switch(mark, m = 12, w = 53, 4)
  !anyNA(numbers) && anyDuplicated(numbers) == 0 && diff(range(numbers)) == length(numbers) - 1 &&
    max(numbers) > most
}

# Printed tables give a year in its first row alone.
filled_years <- function(text) {
  years <- cell_numbers(text)
  if (all(years < 100, na.rm = TRUE)) years <- full_years(years)
  c(NA, years[text != ""])[cumsum(text != "") + 1]
}

# Years for quarters or months that have none, which turn as those run forward or backward.
turning_years <- function(times) {
  dated <- !is.na(times)
  steps <- diff(times[dated])
  if (length(steps) == 0) return(NULL)
  direction <- if (stats::median(steps) < 0) -1 else 1
  replace(times, dated, 2000 + direction * cumsum(c(0, direction * steps < 0)))
}
