profile_from <- function(table) {
  as_age_function(life_cycle(c(25, 85), profile = table)$arguments$profile, "profile")
}

test_that("values are joined linearly between ages, and hold throughout groups", {
  table <- csv(",AGE,Value", "1,25,1", ",,", "2,45,2", "3,65+,1.5", ",Note: made up,")
  expect_equal(profile_from(table)(c(25, 35, 55, 80)), c(1, 1.5, 1.75, 1.5))
  groups <- data.frame(
    `Age group` = c("Under 25 years", "25 to 34 years", "35 to 64 years", "65 years and over"),
    value = c(0.5, 1, 2, 1.5)
  )
  expect_equal(profile_from(groups)(c(24, 25.1, 34.9, 35.1, 80)), c(0.5, 1, 1, 2, 1.5))
})

test_that("a last probability of 1 is taken as an infinite hazard, and questioned as a value", {
  age <- c(0:109, "110+")
  q <- c(gompertz_deaths(0:109), 1)
  hazard <- expect_silent(hazard_from(data.frame(age, value = -log(1 - q)), c(25, 115)))
  expect_equal(hazard(c(60, 112)), gompertz_mean(c(60, 109)))
  expect_warning(
    hazard_from(data.frame(age, value = q)), "name the column `qx`", class = "hact_warning_data"
  )
})

test_that("what is wrong with a table is named", {
  expect_refusal(profile_from(csv("age,value", "25,1", "Total,2")), "\"Total\" in row 2")
  expect_refusal(profile_from(csv("age,value", "#DIV/0!,1", "30,2")), "DIV/0!\" in row 1")
  expect_refusal(profile_from(csv("# Made up", "\"age,value\"", "\"25,1\"")), "`skip`")
  expect_refusal(profile_from(csv("age,value", "25,1", "30,")), "nothing in row 2")
  expect_refusal(profile_from(csv("age,value", "25,\"1,5\"")), "decimal commas")
  expect_refusal(profile_from(csv("age;value", "25;1", "30;2")), "own separator")
  expect_refusal(profile_from(csv("Earnings,", "age,value", "25,1")), "`skip`")
  expect_refusal(profile_from(data.frame(age = 1990:1999, value = 1)), "calendar years")
  expect_refusal(profile_from(csv("age,value")), "no row of numbers")
})
