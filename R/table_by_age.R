# A data frame by age, read into the numeric columns `age` and `value` that are joined linearly.

# `ages` are the first and the last of life.
read_age_table <- function(table, name, ages) {
  table <- as.data.frame(table)
  places <- c(age = age_column(table, name), value = find_column(table, "^value$", name))
  measure <- if (name == "mortality" && is.na(places[["value"]])) life_table_measure(table, name)
  if (!is.null(measure)) places[["value"]] <- measure
  if (anyNA(places)) abort_age_columns(table, name)

  age <- table[[places[["age"]]]]
  labels <- read_age_labels(age)
  rows <- filled_rows(labels$from, age, table[[places[["value"]]]], name)
  check_age_labels(labels[rows, ], age, rows, name)
  if (!is.null(measure)) return(read_life_table(table, labels, rows, measure, ages))
  column <- table[[places[["value"]]]]
  # The hazard of a last probability of 1 is infinite, so the one before it goes on.
  is_certain <- name == "mortality" & cell_numbers(column[rows]) %in% Inf
  lasting <- max(labels$from[rows][!is_certain], min(labels$from[rows]))
  rows <- rows[!is_certain | labels$from[rows] <= lasting]
  values <- column_numbers(column, rows, paste0(name, "$value"))
  read_age_values(table[rows, -places, drop = FALSE], labels[rows, ], values, name)
}

# `others` are the table's remaining columns.
read_age_values <- function(others, labels, values, name) {
  check_jumps_only(others, labels$from, values, name, "age")
  sorted <- order(labels$from)
  has_jumps <- anyDuplicated(labels$from) > 0
  if (name == "mortality" && !has_jumps) warn_of_probabilities(labels$from[sorted], values[sorted])
  if (!has_age_groups(labels)) return(data.frame(age = labels$from, value = values))
  if (has_jumps) abort_stacked(others, labels$from, name, "age")
  age_interval_ends(labels[sorted, ], name)
  step_table(labels$from[sorted], values[sorted])
}

# Actuaries call the age `x`, and some agencies leave its header empty. Row numbers start at 1.
age_column <- function(table, name) {
  patterns <- c("^age$", "^(exactage|age(x|s|(in)?years?|group|grp|interval|range|class)|alter)$")
  for (pattern in patterns) {
    place <- find_column(table, pattern, name)
    if (!is.na(place)) return(place)
  }
  holds_ages <- function(column) {
    labels <- read_age_labels(column)
    0 %in% labels$from || has_age_groups(labels)
  }
  unnamed <- Filter(function(k) holds_ages(table[[k]]), which(is_unnamed(names(table))))
  c(which(unmarked_names(names(table)) == "x"), unnamed, NA)[[1]]
}

abort_age_columns <- function(table, name) {
  abort_input(
    "`{name}` needs the columns `age` and `value`, but has {ticked(plain_text(names(table)))}.",
    hint = misread_hint(table, c("age", "value", "qx")) %||% if (name == "mortality") {
      c(
        "Name one column `value` for hazards, `qx` for probabilities of death, `mx` for death",
        "rates or `lx` for survivors."
      )
    }
  )
}

warn_of_probabilities <- function(ages, values) {
  last <- utils::tail(values, 2)
  # Over the five years of an abridged table's row, probabilities come close to 1.
  leap_from <- if (identical(ages[1:3], c(0, 1, 5))) 1 else 0.8
  if (length(values) > 3 && last[2] == 1 && last[1] < leap_from && all(values <= 1)) {
    warn_hact(
      "data", "`mortality$value` ends in a leap to 1, as probabilities of death do, but is read as",
      "a hazard.", hint = "If these are probabilities, name the column `qx`."
    )
  }
}
