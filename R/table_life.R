# A published life table, read into a hazard that is constant over each interval of age.

# Patterns of plain names, in the order of preference.
life_measures <- c(
  qx = "^(n?qx|qxn|probabilityofd(ying|eath).*|deathprobability.?)$",
  mx = "^(n?mx|mxn|(central)?deathrate.?)$",
  lx = "^(lx|numbersurviving.*|numberoflives.?|survivors)$",
  px = "^(n?px|pxn)$"
)

# The place of the column that gives the hazard, named after its kind, or NULL.
life_table_measure <- function(table, name) {
  for (kind in names(life_measures)) {
    place <- find_column(table, life_measures[[kind]], name)
    if (!is.na(place)) return(stats::setNames(place, kind))
  }
  NULL
}

read_life_table <- function(table, labels, rows, measure, ages) {
  if (anyDuplicated(labels$from[rows]) > 0) {
    abort_stacked(table[rows, -measure, drop = FALSE], labels$from[rows], "mortality", "age")
  }
  rows <- rows[order(labels$from[rows])]
  # Tables leave out the figures of ages that nobody reached.
  is_given <- grepl("[0-9]", plain_text(table[[measure]][rows]))
  rows <- rows[seq_len(max(which(is_given), 1))]
  labels <- labels[rows, ]
  ends <- age_interval_ends(labels, "mortality")
  hazards <- life_table_hazards(table, rows, labels, ends - labels$from, measure)

  last <- c(which(!is.finite(hazards)), length(hazards))[1]
  closing <- if (!is.finite(hazards[last])) closing_hazard(table, rows[last])
  # An open group covers later ages only if the table gives it a hazard.
  is_unknown <- is.na(hazards[last]) || (is.infinite(hazards[last]) && is.infinite(ends[last]))
  end <- if (!is.null(closing)) Inf else if (is_unknown) labels$from[last] else ends[last]
  if (!is.finite(hazards[last])) hazards[last] <- c(closing, hazards[last - 1], NA)[1]
  if (is.na(hazards[1])) {
    abort_input(
      "`mortality` has nobody who is known to outlive its first age, {num(labels$from[1])}.",
      hint = "Check that `qx` is the probability of death, and `lx` the number who survive."
    )
  }
  warn_of_uncovered_ages(c(labels$from[1], end), ages)
  step_table(labels$from[seq_len(last)], hazards[seq_len(last)])
}

# Infinite where all die, and NA where the table does not say.
life_table_hazards <- function(table, rows, labels, widths, measure) {
  kind <- names(measure)
  label <- paste0("mortality$", plain_text(names(table)[measure]))
  if (kind == "lx") return(survivors_hazards(table[[measure]], rows, widths, label))
  values <- column_numbers(table[[measure]], rows, label)
  if (kind != "mx") check_probabilities(values, labels$from, label, kind)
  is_wide <- is.finite(widths) & widths > 1
  if (!has_age_groups(labels) && any(is_wide)) {
    # Survivors show whether a row stands for all ages up to the next, or for one year alone.
    survivors <- find_column(table, "^lx$", "mortality")
    if (!is.na(survivors)) {
      return(survivors_hazards(table[[survivors]], rows, widths, "mortality$lx"))
    }
    check_wide_rows(labels$from, widths)
  }
  if (kind == "mx") return(values)
  deaths <- if (kind == "px") 1 - values else values
  hazards <- ifelse(deaths == 1, Inf, ifelse(is.finite(widths), -log1p(-deaths) / widths, NA))
  check_not_cumulative(deaths, hazards, labels$from, label, kind)
  # `nqx` and `qxn` say that they span the row.
  if (!grepl("\\$n[^a-z]*[qp]|n\\W*$", tolower(label))) {
    warn_if_yearly(labels, widths, hazards, which(is_wide & is.finite(hazards)), label, kind)
  }
  hazards
}

check_probabilities <- function(values, from, label, kind) {
  worst <- which.max(abs(values - 0.5))
  if (abs(values[worst] - 0.5) > 0.5) {
    abort_input(
      "`{label}` must hold probabilities, but is {num(values[worst])} at age {num(from[worst])}.",
      hint = if (values[worst] > 1) scale_hint(values[worst])
    )
  }
  is_certain <- values == (kind == "qx")
  if (is.unsorted(is_certain)) {
    abort_input(
      "`{label}` leaves nobody alive after age {num(from[is_certain][1])}, but the table goes on.",
      hint = "Correct that row, or drop those after it."
    )
  }
}

# Times the usual hazard, in the middle of old age. Deaths since the first age come to about ten
# times a year's. No people has the first ratio, and the second is enough if the column starts from
# no deaths at all.
cumulative_ratios <- c(5, 2)

check_not_cumulative <- function(deaths, hazards, from, label, kind) {
  is_old <- from >= 55 & from <= 95 & is.finite(hazards)
  if (!any(is_old) || is.unsorted(deaths)) return(invisible())
  ratio <- stats::median(hazards[is_old] / usual_hazard(from[is_old]))
  starts_whole <- isTRUE(deaths[1] == 0 && deaths[2] > 0)
  if (ratio < cumulative_ratios[1 + starts_whole]) return(invisible())
  abort_input(
    "`{label}` seems to be cumulative. As probabilities from one row to the next, it gives the old",
    "{num(ratio, 2)} times the usual human hazard.",
    hint = c(
      if (kind == "px") "Name survivors `lx`." else "Pass one minus it as the survivors `lx`.",
      "If the hazards are meant to be so high, pass them as `value`."
    )
  )
}

# Bare ages that are more than a year apart: an abridged table, or one with rows left out.
check_wide_rows <- function(from, widths) {
  row <- which(diff(widths) < -solver_noise)[1]
  if (!is.na(row)) {
    abort_input(
      "`mortality` skips ages between {num(from[row])} and {num(from[row + 1])}.",
      hint = "Add their rows, or write the ages as groups such as \"25-29\"."
    )
  }
}

# A third or so below the hazards of the longest-lived peoples. From `telling_age` on, those of
# others are seldom five times as high, so yearly probabilities spread over five years fall short.
least_old_age_hazard <- function(age) pmin(0.02 * exp(0.11 * (age - 82.5)), 0.15)
telling_age <- 75

# Whether the probabilities in the `wide` rows could be those over one year.
warn_if_yearly <- function(labels, widths, hazards, wide, label, kind) {
  if (length(wide) == 0) return(invisible())
  row <- max(wide)
  is_old <- labels$from[row] >= telling_age
  is_low <- is_old && hazards[row] < least_old_age_hazard(labels$from[row] + widths[row] / 2)
  is_abridged <- has_age_groups(labels) || (is_old && identical(labels$from[1:3], c(0, 1, 5)))
  if (is_abridged && !is_low) return(invisible())
  warn_hact(
    "data", "`{label}` at age {num(labels$from[row])} is read as the probability over all",
    "{num(widths[row])} years to the next age, but could be that over one.",
    if (is_low) "The hazard of {num(hazards[row], 2)} a year is too low for people of that age.",
    hint = "If that is right, name it `n{kind}`. If not, pass yearly hazards as `value`."
  )
}

survivors_hazards <- function(column, rows, widths, label) {
  if (!is.numeric(column)) {
    column <- gsub("(?<=[0-9])[, '](?=[0-9]{3}\\b)", "", plain_text(column), perl = TRUE)
  }
  alive <- column_numbers(column, rows, label)
  row <- rows[c(FALSE, diff(alive) > 0) | alive < 0][1]
  if (!is.na(row)) {
    abort_input(
      "`{label}` must count survivors, who fall with age towards 0, but does not in row {row}.",
      hint = "Check that row, and that no mark between thousands was read as a decimal point."
    )
  }
  if (grepl("\\$L\\W?x", label) && !is_whole(log10(alive[1]))) {
    abort_input(
      "`{label}` holds years lived in a life table's notation.",
      hint = "Pass the survivors, and name them `lx`."
    )
  }
  c(-diff(log(alive)), NA) / widths
}

# In the interval in which all die, the death rate is the inverse of the life expectancy.
closing_hazard <- function(table, row) {
  cell <- function(pattern) {
    place <- find_column(table, pattern, "mortality")
    if (!is.na(place)) cell_numbers(table[[place]][row])
  }
  rates <- c(1 / cell("^(ex|expectationoflife.*|lifeexpectancy)$"), cell(life_measures[["mx"]]))
  rates <- rates[is.finite(rates) & rates > 0 & rates < fastest_death_rate]
  if (length(rates) > 0) rates[length(rates)]
}

fastest_death_rate <- 10 # A year. Beyond it, a rate is in percent or per thousand.

warn_of_uncovered_ages <- function(covered, ages) {
  if (covered[1] <= ages[1] && covered[2] >= ages[2]) return(invisible())
  warn_hact(
    "data", "The life table in `mortality` covers ages {num(covered[1])} to {num(covered[2])},",
    "but life runs from {num(ages[1])} to {num(ages[2])}. Its nearest hazard holds beyond it.",
    hint = "Keep `ages` within the table, or extend the table."
  )
}
