# The ways in which a column may date its rows.

# `times` rise with the date. Their `unit` is "years", the model's "time", or a bare "count".
# A reading that `is_fallback` applies only if no other is evenly spaced.
new_reading <- function(times, unit = "years", meaning = unit, kinds = NULL, is_fallback = FALSE) {
  list(times = times, unit = unit, meaning = meaning, kinds = kinds, is_fallback = is_fallback)
}

are_years <- function(x) !all(is.na(x)) && all(x >= 1600 & x < 2300, na.rm = TRUE)

has_date_class <- function(column) inherits(column, c("Date", "POSIXt", "yearqtr", "yearmon"))

column_readings <- function(column) {
  if (inherits(column, c("yearqtr", "yearmon"))) return(list(new_reading(c(unclass(column)))))
  if (inherits(column, "Date")) return(list(new_reading(day_times(as.double(column)))))
  if (inherits(column, "POSIXt")) {
    clock <- as.POSIXlt(column)
    hours <- clock$hour + clock$min / 60 + clock$sec / 3600
    return(list(new_reading(day_times(as.double(as.Date(clock)) + hours / 24))))
  }
  if (is.numeric(column) || inherits(column, "difftime")) return(number_readings(as.double(column)))
  text <- plain_text(column)
  c(text_readings(text), number_readings(cell_numbers(sub("^([0-9]{4}),", "\\1.", text))))
}

number_readings <- function(x) {
  x[is.infinite(x)] <- NA
  if (all(is.na(x))) return(list())
  step <- stats::median(diff(sort(x)))
  plain <- if (are_years(x)) {
    new_reading(x, meaning = "decimal years", is_fallback = TRUE)
  } else if (!is_whole(x)) {
    new_reading(x, "time", is_fallback = TRUE)
  } else if (round(step) %in% c(30:31, 90:92, 365:366) && min(x, na.rm = TRUE) > 1e3) {
    # Spreadsheets count days, from an origin that does not matter here.
    new_reading(x / days_a_year, meaning = "days", is_fallback = TRUE)
  } else {
    new_reading(x, "count", is_fallback = TRUE)
  }
  c(code_readings(x), list(plain))
}

# Codes such as 1995.2, 1995.04, 19952, 199502, 19950401, 1041995 and 950401, if all are alike.
code_readings <- function(x) {
  texts <- if (!is_whole(x)) {
    places <- Filter(function(k) all(abs(x - round(x, k)) < 1e-9, na.rm = TRUE), 1:2)
    if (are_years(x)) lapply(places, function(k) sprintf("%.*f", k, x))
  } else if (are_years(x %/% 10)) {
    list(sprintf("%.0f Q%.0f", x %/% 10, x %% 10))
  } else if (are_years(x %/% 100)) {
    list(sprintf("%.0f %.0f", x %/% 100, x %% 100))
  } else if (are_years(x %% 1e4) && min(x, na.rm = TRUE) > 1e6) {
    list(sprintf("%.0f.%.0f.%.0f", x %/% 1e6, x %/% 1e4 %% 100, x %% 1e4))
  } else if (max(x, na.rm = TRUE) > 1e4 && all((x %/% 100 %% 100) %in% c(1:12, NA))) {
    list(sprintf("%02.0f-%.0f-%.0f", x %/% 1e4, x %/% 100 %% 100, x %% 100))
  }
  readings <- unlist(lapply(texts, text_readings), recursive = FALSE)
  Filter(function(reading) identical(is.na(reading$times), is.na(x)), readings)
}

# Whether a column of text, or one of a date's class, mostly holds dates.
holds_date_text <- function(column) {
  if (has_date_class(column)) return(TRUE)
  if (is.numeric(column) || is.logical(column)) return(FALSE)
  text <- plain_text(column)
  text <- utils::head(text[grepl("[0-9]", text)], 200)
  # Two short numbers are more often one number with decimals.
  if (length(text) == 0 || !anyNA(cell_numbers(sub(",", ".", text)))) return(FALSE)
  any(vapply(text_readings(text), function(reading) mean(!is.na(reading$times)) > 0.5, TRUE))
}

# Whether numbers under any name are years or codes, a usual period apart.
holds_date_numbers <- function(column) {
  numbers <- cell_numbers(column)
  if (sum(!is.na(numbers)) < 3) return(FALSE)
  is_usual <- function(reading) {
    steps <- diff(sort(reading$times))
    reading$unit == "years" && mean(!is.na(frequency_name(steps))) > 0.7
  }
  any(vapply(number_readings(numbers), is_usual, TRUE))
}

# Steps within this factor of the usual one are even: months and working days differ in length.
uneven_factor <- 1.6

# For each step between sorted `times`: "repeat", "gap", "short", or NA if it is even.
step_faults <- function(times) {
  steps <- diff(sort(times))
  moves <- steps[steps > 0]
  usual <- if (length(moves) > 0) stats::quantile(moves, 0.5, type = 1, names = FALSE) else 1
  faults <- rep(NA_character_, length(steps))
  faults[steps > uneven_factor * usual] <- "gap"
  faults[steps < usual / uneven_factor] <- "short"
  replace(faults, steps == 0, "repeat")
}

# Of the `readings` that date the most rows, that with the fewest `faults`, or NULL. If an even one
# is not alone in that, its `rival` is another with a different order or spacing.
best_reading <- function(readings) {
  dated <- vapply(readings, function(reading) sum(!is.na(reading$times)), 1)
  if (max(dated, 0) == 0) return(NULL)
  readings <- lapply(readings[dated == max(dated)], function(reading) {
    c(reading, list(faults = sum(!is.na(step_faults(reading$times)))))
  })
  faults <- vapply(readings, `[[`, 1, "faults")
  best <- readings[[which.min(faults)]]
  best$rival <- Find(function(other) {
    other$faults == 0 && !other$is_fallback &&
      !(same_order(other, best) && is_near(spacing_of(other), spacing_of(best)))
  }, readings[-which.min(faults)])
  best
}

same_order <- function(one, other) identical(order(one$times), order(other$times))

spacing_of <- function(reading) {
  diff(range(reading$times, na.rm = TRUE)) / max(sum(!is.na(reading$times)) - 1, 1)
}
