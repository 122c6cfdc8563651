year <- rep(1997:2002, each = 4)
quarter <- rep(1:4, 6)
month <- 3 * quarter - 2
short <- sprintf("%02d", year %% 100)

test_that("quarters are read in any usual spelling", {
  spellings <- list(
    paste0(year, "Q", quarter), paste0(year, "-Q", quarter), paste0(year, "q", quarter),
    paste0(year, " Q", quarter), paste0("Q", quarter, " ", year), paste0(year, ":", quarter),
    paste0(year, ":0", quarter), paste0(year, ":", c("I", "II", "III", "IV")),
    paste0(quarter, "Q", short), paste0(short, "Q", quarter), paste0("Q", quarter, "-", short),
    paste0(quarter, c("st", "nd", "rd", "th"), " quarter ", year), paste0(year, "-T", quarter),
    paste0(quarter, ". Quartal ", year), paste0("X", year, ".Q", quarter),
    paste0(month.abb[month], "-", month.abb[month + 2], " ", year),
    paste0(" ", year, "\u00a0Q", quarter, ifelse(year == 2002, " (p)", ""))
  )
  for (when in spellings) expect_dated(dated(when), 0.25)
  expect_dated(dated(when = factor(spellings[[5]])), 0.25)
})

test_that("months are read by number and by name", {
  year <- rep(1999:2000, each = 12)
  short <- sprintf("%02d", year %% 100)
  german <- c(
    "Jan", "Feb", "M\u00e4r", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"
  )
  french <- c(
    "janv.", "f\u00e9vr.", "mars", "avr.", "mai", "juin", "juil.", "ao\u00fbt", "sept.", "oct.",
    "nov.", "d\u00e9c."
  )
  spellings <- list(
    sprintf("%d-%02d", year, 1:12), sprintf("%dM%02d", year, 1:12), paste0(year, "m", 1:12),
    paste0(1:12, "/", year), paste0(year, ".", 1:12), paste0(month.abb, "-", short),
    paste(month.name, year), paste(year, toupper(month.abb)), paste0(year, month.abb),
    paste(german, year), iconv(paste(german, year), "UTF-8", "latin1"), paste(french, year)
  )
  for (date in spellings) expect_dated(dated(date), 1 / 12)
})

test_that("the whole column decides whether the day or the month comes first", {
  for (start in c("1997-01-01", "1997-01-15")) {
    days <- seq(as.Date(start), by = "quarter", length.out = 24)
    layouts <- c(
      "%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y",
      "%y-%m-%d", "%Y-%m-%d 00:00:00", "%Y-%m-%dT12:00:00Z", "%m/%d/%Y 12:00 AM"
    )
    for (layout in layouts) expect_dated(dated(when = format(days, layout)), 0.25)
  }
  names <- month.abb[month]
  spellings <- list(paste0("01", names, year), paste0(names, " 1, ", year), paste(1, names, short))
  for (when in spellings) expect_dated(dated(when), 0.25)
  months <- seq(as.Date("1999-01-01"), by = "month", length.out = 24)
  for (layout in c("%d/%m/%Y", "%m/%d/%Y")) expect_dated(dated(d = format(months, layout)), 1 / 12)
})

test_that("years, half-years, weeks and working days are read", {
  expect_dated(dated(date = sprintf("%d/%02d", 1990:2010, 1991:2011 %% 100)), 1)
  expect_dated(dated(date = sprintf("%d [YR%d]", 1990:2010, 1990:2010)), 1)
  expect_dated(dated(date = sprintf("01/04/%02d", 1:20)), 1)
  expect_dated(dated(date = paste0(rep(1990:1999, each = 2), "-S", 1:2)), 0.5)
  expect_dated(dated(date = c(paste0("2020-W", 45:53), paste0("2021-W0", 1:9))), 7 / 365.25)
  days <- as.Date("2021-01-04") + 0:199
  expect_dated(dated(date = format(days[0:199 %% 7 < 5], "%d.%m.%Y")), 1 / 261)
  expect_dated(dated(date = format(days, "%d.%m.%Y")), 1 / 365.25)
})

test_that("two-digit years run through 2000 from any start, and beyond a century", {
  expect_dated(dated(date = sprintf("Apr-%02d", 1947:2023 %% 100)), 1)
  long <- dated(date = sprintf("Apr-%02d", 1871:2020 %% 100))
  expect_equal(c(observe(long[150:1, ])), 1:150)
})
