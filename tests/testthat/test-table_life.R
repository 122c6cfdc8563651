age <- 0:110
qx <- c(gompertz_deaths(0:109), 1)

test_that("each measure of a life table gives the hazard of each year", {
  tables <- list(
    data.frame(Age = c(0:109, "110+"), qx), data.frame(AGE = age, QX = qx)[111:1, ],
    data.frame(x = age, `q(x)` = qx), data.frame(age, Mx = gompertz_mean(age)),
    data.frame(age, Lx = 0.5, lx = 1e5 * gompertz_survival(age)), data.frame(age, px = 1 - qx),
    data.frame(age = c("Y_LT1", paste0("Y", 1:109), "Y_GE110"), qx),
    data.frame(X = c(paste0(0:109, "\u2013", 1:110), "110 and over"), qx),
    data.frame(`Age (years)` = age, `Probability of dying between ages x and x + 1` = qx),
    rewritten(data.frame(x = age, qx = factor(qx)))
  )
  for (table in tables) {
    hazard <- expect_silent(hazard_from(table))
    for (within in c(0.01, 0.99)) expect_near(hazard(0:109 + within), gompertz_mean(0:109), 1e-12)
  }
})

test_that("abridged tables give the hazard of each group", {
  from <- c(0, 1, seq(5, 100, 5))
  years <- c(diff(from), 5)
  qx <- c(gompertz_deaths(from, years)[-22], 1)
  groups <- c("<1", paste0(from, "-", from + years - 1)[2:21], "100+")
  for (age in list(groups, from)) {
    hazard <- expect_silent(hazard_from(data.frame(age, qx)))
    expect_near(hazard(from[-22] + 0.9 * years[-22]), gompertz_mean(from, years)[-22], 1e-12)
  }
  expect_refusal(hazard_from(data.frame(age = groups, qx)[-9, ]), "ends at 35.*next starts at 40")
  expect_refusal(hazard_from(data.frame(age = replace(groups, 2, "04-Jan"), qx)), "into a date")
})

test_that("rows some years apart are settled by the survivors, or questioned", {
  age <- seq(20, 100, 5)
  table <- data.frame(age, qx = gompertz_deaths(age), lx = gompertz_survival(age))
  expect_near(expect_silent(hazard_from(table))(52), gompertz_mean(50, 5), 1e-12)
  expect_warning(hazard_from(table[1:2]), "over all 5 years", class = "hact_warning_data")
  expect_silent(hazard_from(data.frame(age, nqx = gompertz_deaths(age, 5))))
  expect_refusal(hazard_from(data.frame(age = 0:110, qx)[-42, ]), "skips ages between 40 and 42")
})

test_that("a printed table is read through its notes, and closed by its own figures", {
  lines <- c(
    "Age,qx,lx,ex", "97-98,0.25,\"100,000\",2.9", ",,,", "98-99,0.5,\"75,000\",2.7",
    "99 and over,1.000000,\"37,500\",2.5", "\"SOURCE: made up, 2024\",,,"
  )
  hazard <- function(columns) hazard_from(csv(lines)[columns], c(97, 105))(c(97.5, 98.5, 104))
  expect_equal(hazard(1:4), c(log(4 / 3), log(2), 0.4))
  expect_equal(hazard(c(1, 3, 4)), c(log(4 / 3), log(2), 0.4))
  expect_warning(unclosed <- hazard(1:2), "covers ages 97 to 99", class = "hact_warning_data")
  expect_equal(unclosed, c(log(4 / 3), log(2), log(2)))
  closed <- data.frame(age = 98:101, qx = c("0.5", "1", "1", "."), mx = c(0.67, 2, 6, NA))
  expect_equal(hazard_from(closed, c(98, 101))(100.5), 2)
  life <- life_cycle(c(25, 115), mortality = data.frame(age, qx = c(qx[-111] / 2, 1), ex = 1))
  expect_identical(expect_silent(do.call(life_cycle, life$arguments)), life)
})

test_that("cohorts survive as the table says, also after an update", {
  model <- life_model(life = list(mortality = data.frame(age, qx)), n = 30)
  expect_identical(update(model, pension = 0.3)$life$jumps, model$life$jumps)
  profiles <- by_age(solve_fpk(solve_hjb(model, 0.03)))
  steps <- diff(profiles$age)
  density <- profiles$mass / (c(0, steps) + c(steps, 0))
  expect_near(density / density[1], gompertz_survival(profiles$age) / gompertz_survival(25), 0.002)
})

test_that("what is wrong with a life table is named", {
  table <- data.frame(age, qx)
  expect_warning(hazard_from(table[1:86, ]), "covers ages 0 to 86", class = "hact_warning_data")
  expect_warning(hazard_from(table[-(1:50), ]), "covers ages 50 to", class = "hact_warning_data")
  expect_refusal(hazard_from(data.frame(table, table)), "side by side")
  expect_refusal(hazard_from(data.frame(age, qx = replace(qx, 51, NA))), "nothing in row 51")
  expect_refusal(hazard_from(data.frame(age, qx = replace(qx, 51, 1))), "alive after age 50")
  expect_refusal(hazard_from(data.frame(age, qx = 1)), "nobody who is known to outlive")
  expect_refusal(hazard_from(data.frame(age, lx = age)), "must count survivors")
  expect_refusal(hazard_from(data.frame(age, Lx = 99500 * gompertz_survival(age))), "years lived")
  expect_refusal(hazard_from(data.frame(age, Female = qx, Male = qx)), "`mx` for death rates")
})

test_that("one-year probabilities at the ages of an abridged table are questioned", {
  for (last in c(60, 85, 100)) {
    age <- c(0, 1, seq(5, last, 5))
    groups <- paste0(age, "-", c(age[-1], last + 5) - 1)
    read <- function(...) hazard_from(data.frame(...), c(25, last))
    yearly <- gompertz_deaths(age)
    expect_warning(read(age, qx = yearly), "that over one", class = "hact_warning_data")
    expect_warning(read(age, px = 1 - yearly), "that over one", class = "hact_warning_data")
    if (last > 60) expect_warning(read(age = groups, qx = yearly), "too low")
    expect_silent(read(age, nqx = yearly))
  }
})

test_that("an open last group covers later ages only if it has a hazard", {
  table <- data.frame(
    age = c(0:84, "85+"), qx = c(qx[1:85], 1), lx = gompertz_survival(0:85),
    mx = c(gompertz_mean(0:84), 0.17)
  )
  for (column in c("qx", "lx")) {
    short <- table[c("age", column)]
    expect_warning(hazard_from(short), "covers ages 0 to 85", class = "hact_warning_data")
    expect_silent(hazard_from(short, c(25, 85)))
  }
  for (columns in list(1:4, c(1, 4))) {
    expect_equal(expect_silent(hazard_from(table[columns]))(95), 0.17)
  }
})

test_that("an abridged table's probabilities are questioned under the name `value`", {
  age <- c(0, 1, seq(5, 100, 5))
  value <- c(gompertz_deaths(age[-22], diff(age)), 1)
  expect_warning(hazard_from(data.frame(age, value)), "name the column `qx`")
})

test_that("cumulative survival or death is not taken for that of one row", {
  for (rows in list(0:110, 25:100, 25:65)) {
    alive <- gompertz_survival(rows)
    read <- function(...) hazard_from(data.frame(age = rows, ...), c(25, max(rows)))
    expect_refusal(read(px = alive), "`mortality\\$px` seems to be cumulative.*`lx`")
    expect_refusal(read(px = alive / alive[1]), "cumulative")
    expect_refusal(read(qx = 1 - alive), "`mortality\\$qx` seems to be cumulative")
    # Thrice the deaths, as in the past, and a first row in which nobody dies
    yearly <- 1 - gompertz_deaths(rows)
    expect_near(read(px = yearly^3)(60.5), 3 * gompertz_mean(60), 1e-12)
    expect_near(read(px = c(1, yearly[-1]))(60.5), gompertz_mean(60), 1e-12)
  }
})
