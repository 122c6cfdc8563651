# Whether the dates of data are as far apart as the model takes them to be.

# In years.
usual_spacings <- c(
  yearly = 1, "half-yearly" = 1 / 2, quarterly = 1 / 4, monthly = 1 / 12, weekly = 1 / 52,
  "working-day" = 1 / 260, daily = 1 / 365
)

# Wide enough for months of any length, and for 252 or 261 working days.
is_near <- function(x, y) abs(x - y) <= 0.09 * y

# NA for a step that is none of the usual ones.
frequency_name <- function(years) {
  found <- rep(NA_character_, length(years))
  for (name in names(usual_spacings)) found[is_near(years, usual_spacings[[name]])] <- name
  found
}

# A yearly discount rate is seldom below the first, and mostly within the second.
least_yearly_rho <- 0.02
usual_yearly_rho <- c(0.01, 0.08)

# `observed` is from read_observations(), and `rho` is the discount rate per unit of model time.
warn_of_frequency <- function(observed, period, rho) {
  spacing <- attr(observed, "spacing")
  if (is.null(spacing) || is_near(period, spacing)) return(invisible())
  if (shows_short_unit(spacing / period, mean(rho))) return(invisible())
  frequency <- frequency_name(spacing)
  warn_hact(
    "data",
    if (names(spacing) == "time") {
      "The times of `data` are {num(spacing)} apart,"
    } else if (is.na(frequency)) {
      "The dates of `data` are {num(spacing)} years apart,"
    } else {
      "`data` has {frequency} dates,"
    },
    "but `period` is {num(period)}.",
    hint = period_hint(if (is.na(frequency)) spacing else usual_spacings[[frequency]], period)
  )
}

period_hint <- function(years, period) {
  paste0(
    "If the model's rates are yearly, pass `period = ", num(years), "` to `aggregate_risk()`. ",
    "If its unit of time is ", unit_name(years / period), ", `period` is right as it is."
  )
}

# Whether `rho` makes sense per `unit` of years, a quarter or a month say, and not per year.
shows_short_unit <- function(unit, rho) {
  yearly <- rho / unit
  !is.na(frequency_name(unit)) && rho < least_yearly_rho &&
    yearly >= usual_yearly_rho[1] && yearly <= usual_yearly_rho[2]
}

unit_name <- function(years) {
  known <- c(quarterly = "a quarter", monthly = "a month", weekly = "a week", daily = "a day")
  name <- known[frequency_name(years)]
  if (is.na(name)) paste(num(years, 3), "years") else name
}
