# A data frame by time, read into a list of `time` and `value`.

is_path_table <- function(x) is.data.frame(x) && "value" %in% plain_names(names(x))

# The values of an array are a matrix or a list, which is left for the caller to check.
read_path_table <- function(table, name, is_array = FALSE) {
  table <- as.data.frame(table)
  places <- c(find_column(table, "^time$", name), find_column(table, "^value$", name))
  if (anyNA(places)) {
    has_dates <- is.na(places[1]) && any(plain_names(names(table)) %in% calendar_names)
    abort_input(
      "`{name}` needs the columns `time` and `value`, but has {ticked(plain_text(names(table)))}.",
      hint = misread_hint(table, c("time", "value")) %||% if (has_dates) time_origin_hint
    )
  }
  column <- table[[places[1]]]
  value <- table[[places[2]]]
  if (holds_date_text(column) && !any(is.finite(cell_numbers(column)))) {
    abort_input("`{name}$time` holds dates, not numbers.", hint = time_origin_hint)
  }
  rows <- filled_rows(cell_numbers(column), column, value, name)
  time <- column_numbers(column, rows, paste0(name, "$time"))
  if (is_array) return(list(time = time, value = table[rows, , drop = FALSE][[places[2]]]))
  value <- column_numbers(value, rows, paste0(name, "$value"))
  check_jumps_only(table[rows, -places, drop = FALSE], time, value, name, "time")
  list(time = time, value = value)
}

time_origin_hint <- c(
  "`time` counts from the surprise at 0, not in calendar years or dates.",
  "Subtract the year of the surprise, as in `time = year - 2020`."
)

# Households all but ignore what lies this many times `1 / rho` ahead, so no path starts there.
farthest_start <- 5

check_time_origin <- function(knots, name, rho) {
  if (length(knots) == 0 || min(knots) * rho < farthest_start) return(invisible())
  first <- min(knots)
  if (are_years(first) || length(code_readings(knots)) > 0) {
    abort_input(
      "`{name}` starts at time {num(first, 8)}, which looks like a calendar year or a date.",
      hint = time_origin_hint
    )
  }
}
