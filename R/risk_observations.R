# Data as people have them, read into a matrix with a row for each period.

#' @name logLik.hact_risk
#' @rdname logLik.hact_risk
#' @section Dates:
#' Dates put the rows of `data` in order. They may be in a column, in the row names, or in the index
#' of a `ts` or a `zoo` object. Without dates, the first row is the earliest, and
#' `hact_warning_data` says if labels look like dates but cannot be read, or if row numbers or
#' [na.omit()] show that rows between others were dropped.
#'
#' | Dates | Examples |
#' |---|---|
#' | By class | `Date`, `POSIXct`, zoo's `yearqtr` and `yearmon` |
#' | Days | `1995-04-01`, `01.04.1995`, `4/1/95`, `1 Apr 1995`, `19950401` |
#' | Months | `1995-04`, `1995M04`, `Apr-95`, `1995 APR`, `199504` |
#' | Quarters | `1995-Q2`, `Q2 1995`, `1995:2`, `1995:II`, `1995 2/4`, `199502`, `1995.25` |
#' | Others | `1995`, `1995/96`, `1995-S1`, `1995-W14` |
#' | In two columns | `year`, and `quarter`, `month` or `period` |
#' | Counts | Any evenly spaced numbers named `time`, `t`, `period` or `index` |
#'
#' The whole column decides between readings, such as day or month first: the one that is evenly
#' spaced wins. If two are, `hact_warning_data` names both, or an error does if they order the rows
#' differently. Two-digit years may cross 2000, and daily data may leave out weekends. Repeats,
#' gaps, mixed frequencies and values without a date are errors. Blank rows, footnotes and the row
#' numbers of [write.csv()] are ignored. Names of more than one letter match in any letter case.
#'
#' `hact_warning_data` also says when dates are not `period` years apart. In a model whose unit of
#' time is a quarter, quarterly data with `period = 1` are right. The warning is left out where
#' `rho` shows such a unit: it is below 0.02, and comes to between 1% and 8% a year.
NULL

# Where dates give one, the attribute "spacing" is their step, named "years" or "time" by its unit.
read_observations <- function(data, variables) {
  columns <- data_columns(data)
  roles <- column_roles(columns, variables)
  ids <- unlist(columns[roles == ".id"], use.names = FALSE)
  if (length(unique(ids[!is.na(ids)])) > 1 && anyDuplicated(ids, incomparables = NA) > 0) {
    abort_input("`data` holds several samples.", hint = "Pass the rows of one `id`.")
  }
  observed <- roles %in% variables
  series <- stats::setNames(
    Map(check_series, columns[observed], names(columns)[observed]), roles[observed]
  )
  values <- do.call(cbind, Filter(function(x) !all(is.na(x)), series))
  if (length(values) == 0) {
    abort_input(
      "`data` has no observations.",
      hint = misread_hint(columns, tolower(variables)) %||%
        "Name its columns from {ticked(variables)}."
    )
  }
  has_values <- rowSums(!is.na(values)) > 0
  calendar <- read_calendar(data, columns[roles == ".date"], columns[roles == ".row"], has_values)
  seen <- range(which(has_values[calendar$rows]))
  rows <- calendar$rows[seen[1]:seen[2]]
  values <- values[rows, order(match(colnames(values), variables)), drop = FALSE]
  structure(values, spacing = calendar$spacing)
}

data_columns <- function(data) {
  check_given(data, "data")
  if (is.matrix(data) && !is.null(colnames(data))) {
    data <- stats::setNames(as.data.frame(matrix(unclass(data), nrow(data))), colnames(data))
  }
  if (!is.list(data) || length(unique(lengths(data))) > 1) {
    abort_input(
      "`data` must be a data frame or a `ts` with named columns, not {describe(data)}.",
      hint = "For one series, use `data.frame(output = series)`."
    )
  }
  columns <- lapply(data, identity)
  if (is.data.frame(data)) {
    names(columns) <- unmarked_names(names(columns))
    is_nameless <- names(columns) == ""
    names(columns)[is_nameless] <- paste0("...", which(is_nameless))
  }
  check_names(columns, "data")
}

# For each column, the variable that it holds, or ".date", ".row" for row names, or ".id".
column_roles <- function(columns, variables) {
  has_year <- any(plain_names(names(columns)) %in% year_names)
  roles <- as.character(Map(function(column, name) {
    if (name %in% variables) return(name)
    if (plain_names(name) == "id" && !holds_date_text(column)) return(".id")
    if (is_row_label(column, name)) return(".row")
    # One letter means something else in the other case, as `R` and `r` do.
    alike <- variables[tolower(variables) == tolower(name) & nchar(name) > 1]
    if (length(alike) == 1) return(alike)
    if (is_calendar(column, name, has_year)) return(".date")
    abort_input(
      "`data` has the column `{name}`, which is an unknown variable of this economy.",
      hint = misread_hint(columns, tolower(variables)) %||%
        "The nearest name is `{nearest_name(name, variables)}`. Rename it or drop it."
    )
  }, columns, names(columns)))
  twice <- roles[duplicated(roles) & roles %in% variables]
  if (length(twice) > 0) {
    abort_input(
      "`data` has several columns for `{twice[1]}`: {ticked(names(columns)[roles == twice[1]])}.",
      hint = "Keep one."
    )
  }
  roles
}

check_series <- function(column, name) {
  if (all(is_blank(column))) return(rep(NA_real_, length(column)))
  if (!is.numeric(column)) {
    text <- plain_text(column)
    row <- c(which(text != "" & is.na(cell_numbers(text))), which(text != ""))[1]
    abort_input(
      "`data${name}` must hold numbers, but holds text: {describe(text[row])} in row {row}.",
      hint = if (grepl("[0-9]", text[row]) && is.na(cell_numbers(text[row]))) {
        number_hint(text[row])
      } else {
        c(
          "Convert it with `as.numeric(as.character())`, which makes notes and marks of missing",
          "values `NA`."
        )
      }
    )
  }
  row <- which(is.infinite(column))[1]
  if (!is.na(row)) abort_input("`data${name}` is {column[row]} in row {row}.")
  as.double(column)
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
