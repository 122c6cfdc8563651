# Data as people have them, read into a matrix with a row for each period.

calendar_names <- c(
  "date", "dates", "time", "t", "year", "quarter", "qtr", "month", "week", "day", "period",
  "observation_date", "yearqtr", "yearmon", "index", "id"
)

read_observations <- function(data, variables) {
  columns <- data_columns(data)
  observed <- names(columns) %in% variables
  dates <- !observed & mapply(is_calendar, columns, names(columns))
  strange <- names(columns)[!observed & !dates]
  if (length(strange) > 0) {
    abort_input(
      "`data` has the column `{strange[1]}`, which is an unknown variable of this economy.",
      hint = "The nearest name is `{nearest_name(strange[1], variables)}`. Rename it or drop it."
    )
  }
  if (length(unique(columns[dates][["id"]])) > 1 && anyDuplicated(columns[["id"]]) > 0) {
    abort_input("`data` holds several samples.", hint = "Pass the rows of one `id`.")
  }
  series <- Map(check_series, columns[observed], names(columns)[observed])
  values <- do.call(cbind, Filter(function(x) !all(is.na(x)), series))
  if (length(values) == 0) {
    abort_input("`data` has no observations.", hint = "Name its columns from {ticked(variables)}.")
  }
  rows <- dated_rows(columns[dates], values)
  rows <- rows[calendar_order(lapply(columns[dates], `[`, rows), length(rows))]
  values <- values[rows, , drop = FALSE]
  seen <- range(which(rowSums(!is.na(values)) > 0))
  values <- values[seen[1]:seen[2], order(match(colnames(values), variables)), drop = FALSE]
  if (anyNA(values) && sum(!is.na(values)) > 1e4) {
    abort_input("With missing values, `data` may have 10,000 observations at most.")
  }
  values
}

data_columns <- function(data) {
  check_given(data, "data")
  if (is.matrix(data) && !is.null(colnames(data))) data <- as.data.frame(data)
  if (!is.list(data) || length(unique(lengths(data))) > 1) {
    abort_input(
      "`data` must be a data frame or a `ts` with named columns, not {describe(data)}.",
      hint = "For one series, use `data.frame(output = series)`."
    )
  }
  check_names(lapply(data, identity), "data")
}

is_calendar <- function(column, name) {
  is_text <- is.character(column) || is.factor(column)
  pattern <- paste0(
    "^([0-9]{4}[-/:. ]?[QqMm]?[0-9]{1,2}([-/.][0-9]+)?",
    "|[Qq][1-4].[0-9]{4}|[0-9]+[/.-][0-9]+[/.-][0-9]+)$"
  )
  tolower(name) %in% calendar_names ||
    inherits(column, c("Date", "POSIXt", "yearqtr", "yearmon")) ||
    (is_text && all(grepl(pattern, column)))
}

check_series <- function(column, name) {
  if (all(is.na(column))) return(rep(NA_real_, length(column)))
  if (!is.numeric(column)) {
    text <- as.character(column)
    is_number <- !is.na(suppressWarnings(as.numeric(text)))
    row <- c(which(!is.na(text) & !is_number), which(!is.na(text)))[1]
    abort_input(
      "`data${name}` must hold numbers, but holds text: {describe(text[row])} in row {row}.",
      hint = "Convert it with `as.numeric()`, and write `NA` for a missing value."
    )
  }
  row <- which(is.infinite(column))[1]
  if (!is.na(row)) abort_input("`data${name}` is {column[row]} in row {row}.")
  as.double(column)
}

# Among dated rows, one with no date is no period: it is empty, or holds something like a total.
dated_rows <- function(dates, values) {
  lacking <- lapply(dates, function(column) !grepl("[0-9]", as.character(column)))
  lacking <- Reduce(`&`, Filter(function(x) mean(x) < 0.5, lacking)) %||% logical(nrow(values))
  row <- which(lacking & rowSums(!is.na(values)) > 0)[1]
  if (!is.na(row)) {
    abort_input("`data` has values but no date in row {row}.", hint = "Date that row, or drop it.")
  }
  which(!lacking)
}

# The order of the rows by the first column that dates each of them, which must leave no gap.
calendar_order <- function(dates, rows) {
  for (name in setdiff(names(dates), "id")) {
    times <- as_times(dates[[name]], dates[tolower(names(dates)) %in% c("quarter", "qtr", "month")])
    if (length(times) < 3 || anyNA(times) || anyDuplicated(times) > 0) next
    steps <- diff(sort(times))
    gap <- which(steps > 1.6 * stats::median(steps))[1]
    if (!is.na(gap)) {
      abort_input(
        "`data` skips periods after `{name}` = {format(dates[[name]][order(times)][gap])}.",
        hint = "Give each period a row, with `NA` where nothing was observed."
      )
    }
    return(order(times))
  }
  seq_len(rows)
}

# Numbers that rise with the date, or NA. A year is completed by any column `within` it.
as_times <- function(column, within) {
  if (is.character(column) || is.factor(column)) return(text_as_times(as.character(column)))
  times <- as.double(column)
  parts <- Filter(is.numeric, within)
  if (anyDuplicated(times) > 0 && length(parts) == 1 && !identical(parts[[1]], column)) {
    return(times + parts[[1]] / max(parts[[1]]))
  }
  # Codes such as 199004 rise, but not evenly.
  if (is.numeric(column) && isTRUE(all(times > 1e4))) rank(times, ties.method = "min") else times
}

text_as_times <- function(text) {
  if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text))) {
    return(as.double(as.Date(text, optional = TRUE)))
  }
  if (!all(grepl("^[0-9]{4}.?[Qq][1-4]$", text))) return(NA)
  as.double(substr(text, 1, 4)) + as.double(substring(text, nchar(text))) / 4
}

# The standard deviation of measurement error in each of `variables`.
read_noise <- function(noise, variables) {
  sd <- stats::setNames(numeric(length(variables)), variables)
  if (length(noise) == 0) return(sd)
  noise <- check_names(check_named_numbers(noise, "noise"), "noise", variables)
  if (any(noise < 0)) abort_input("`noise` must not be negative, but has {num(min(noise))}.")
  replace(sd, names(noise), noise)
}

check_enough_shocks <- function(noise, shocks) {
  exact <- names(noise)[noise == 0]
  if (length(exact) > shocks) {
    abort_input(
      "`data` has more series without `noise` than there are shocks: {ticked(exact)} for",
      "{shocks} shock{?s}. The model would tie them together exactly.",
      hint = "Add a shock, drop a series, or allow for error: `noise = c({exact[1]} = 0.001)`."
    )
  }
}
