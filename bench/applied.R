# The models of applied papers. A yardstick is the usual script's time for the standard economy.
table_head("Work", "Time", "Yardsticks")

in_yardsticks <- function(label, work) {
  times <- compare(work, textbook_aiyagari, rounds = 3)
  table_row(label, duration(times[["first"]]), signif(times[["ratio"]], 2))
}

coarse <- update(standard_model, n = 200, power = 2, order = 2)
in_yardsticks(
  "Seven digits of r, from 200 nodes",
  function() refine(solve_equilibrium(coarse, standard_market))
)

seven <- ha_model(crra(2, 0.05), income_ar1(0.9, 0.5, 7), wealth_grid(n = 500, order = 2))
working <- update(seven, hours = hours_separable(0.5, 1))
taxed <- aiyagari(1, 0.36, 0.08, government = government(spending = 0.2, balance = "labor_tax"))

for (order in 1:2) {
  eq <- solve_equilibrium(update(business_model, order = order), business_market)
  for (name in names(business_work)) {
    in_yardsticks(paste0(name, ", order ", order), function() business_work[[name]](eq))
  }
}

hank <- market_equations(
  r ~ r_star + (phi - 1) * inflation + surprise,
  r_star * inflation ~ kappa * (output - 1) + d(inflation),
  w ~ output - tax,
  tax ~ 0.2 + r * debt + 0.1 * (debt - 2),
  d(debt) ~ r * debt + spending - tax,
  assets ~ debt,
  unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2),
  parameters = c(r_star = 0.02, phi = 1.5, kappa = 0.1, spending = 0.2, surprise = 0),
  states = "debt"
)
in_yardsticks("Sticky prices: steady state", function() solve_equilibrium(seven, hank))
eq <- solve_equilibrium(seven, hank)
cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))
in_yardsticks("Sticky prices: impulse response", function() impulse_response(eq, cut, 200))

table_head("Equilibrium with", "Time", "Over the plain one's, per type")
plain <- ha_model(
  epstein_zin(5, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
)
parts <- list(
  `Separable hours` = update(plain, hours = hours_separable(0.5, 1)),
  `GHH hours` = update(plain, hours = hours_ghh(0.5, 1)),
  Leisure = update(plain, hours = hours_leisure(0.4)),
  `A borrowing premium` = update(plain, borrowing_premium = 0.06, lower = -1),
  `Other income` = update(plain, other_income = other_income(~ -0.01 * wealth)),
  `A risky asset` = update(plain, risky = risky_asset(0.02, 0.1, 2)),
  `Perpetual youth` = update(plain, life = perpetual_youth(0.03)),
  `Two types` = ha_population(a = plain, b = update(plain, rho = 0.07), shares = c(0.3, 0.7))
)
market <- aiyagari(1, 0.36, 0.08)
for (name in names(parts)) {
  times <- compare(
    function() solve_equilibrium(parts[[name]], market),
    function() solve_equilibrium(plain, market), 3
  )
  table_row(
    name, duration(times[["first"]]), signif(times[["ratio"]] / (1 + (name == "Two types")), 2)
  )
}

table_head("One likelihood, 200 periods of two series", "Time", "Yardsticks")
eq <- calibrate_equilibrium(seven, hank, c(inflation = 0), list(rho = c(0.025, 0.3)))
shocks <- list(surprise = shock_ar1(0.5, 0.01), spending = shock_ar1(0.8, 0.01))
risk <- aggregate_risk(eq, shocks, period = 0.25)
likelihood <- likelihood_function(
  risk, simulate(risk, seed = 1, periods = 200)[c("output", "inflation")],
  list(surprise.persistence = c(0, 1), spending.persistence = c(0, 1), phi = c(1, 3))
)
in_yardsticks("Both shocks change", function() likelihood(c(runif(2, 0.5, 0.9), 1.5)))
in_yardsticks("The rule changes", function() likelihood(c(0.5, 0.8, runif(1, 1.2, 2))))

table_head("Missing values in 2,000 periods of two series", "Time", "Times the full sample's")
full <- as.data.frame(simulate(risk, seed = 1, periods = 2000))[c("output", "inflation")]
set.seed(1)
gaps <- list(
  One = 1000, `Ten, scattered` = sample(2000, 10), `Fifty, scattered` = sample(2000, 50),
  `One series starts 500 periods late` = 1:500, `One series ends 500 periods early` = 1501:2000,
  `A late start and ten scattered` = c(1:500, sample(501:2000, 10)),
  `One series is yearly` = which(1:2000 %% 4 != 0)
)
for (name in names(gaps)) {
  ragged <- full
  ragged$output[gaps[[name]]] <- NA
  times <- compare(function() logLik(risk, ragged), function() logLik(risk, full), 3)
  table_row(name, duration(times[["first"]]), signif(times[["ratio"]], 2))
}

table_head("A life of 60 years, 7 states, 1,000 nodes", "Time", "Yardsticks")
in_yardsticks("Households' policies", function() solve_hjb(life_model, 0.03))
in_yardsticks("With their distribution", function() solve_fpk(solve_hjb(life_model, 0.03)))
in_yardsticks("Equilibrium", function() solve_equilibrium(life_model, market))
cohorts <- solve_fpk(solve_hjb(life_model, 0.03))
in_yardsticks("`mpc()`", function() mpc(cohorts))
long_life <- ha_model(
  epstein_zin(10, 0.5, 0.04), income_ar1(0.97, 0.6, 21), risky = risky_asset(0.04, 0.157, 1),
  life = life_cycle(
    c(20, 100), hump, 65, 0.68,
    mortality = data.frame(age = 20:99, qx = 1 - exp(-5e-4 * exp(0.085 * 0:79)))
  )
)
in_yardsticks(
  "80 years, 21 states, a risky asset and a life table",
  function() solve_fpk(solve_hjb(long_life, 0.02))
)

table_head("Two assets, on the default grids", "Time", "Yardsticks")
standard_two <- ha_model(
  crra(2, 0.05), income_poisson(c(3.2, 5.2), c(1, 1) / 3), wealth_grid(-2),
  borrowing_premium = 0.09,
  illiquid = illiquid_asset(0.01, linear = 0.03, convex = 1, floor = 1e-6, contribution = 0.1)
)
in_yardsticks("Households, 2 states", function() solve_fpk(solve_hjb(standard_two, 0.03)))
for (states in c(3, 11, 33)) {
  in_yardsticks(
    paste("Households,", states, "states"),
    function() solve_fpk(solve_hjb(two_asset_model(states), 0.01))
  )
}
many_states <- solve_fpk(solve_hjb(two_asset_model(33), 0.01))
in_yardsticks("Their `mpc()`", function() mpc(many_states))
bonds <- aiyagari(1, 0.36, 0.08, government = government(debt = 0.5))
in_yardsticks("Equilibrium, 3 states", function() solve_equilibrium(two_asset_model(3), bonds))
eq <- solve_equilibrium(two_asset_model(3), bonds)
in_yardsticks("Its Jacobians, 300 dates", function() business_work$Jacobians(eq))

table_head("Calibration", "Time", "Yardsticks", "Over its equilibrium's")
calibrations <- list(
  `One target` = list(seven, market, c(r = 0.03), list(rho = c(0.02, 0.1))),
  `Hours and a tax, two targets` = list(
    working, taxed, c(r = 0.03, labor = 1), list(rho = c(0.02, 0.1), disutility = c(0.1, 10))
  ),
  `A life cycle, one target` = list(life_model, market, c(r = 0.04), list(rho = c(0.001, 0.1))),
  `Two assets, two targets` = list(
    two_asset_model(3), bonds, c(r = 0.02, premium = 0.025),
    list(rho = c(0.03, 0.1), convex = c(0.1, 10))
  )
)
for (name in names(calibrations)) {
  case <- calibrations[[name]]
  work <- function() do.call(calibrate_equilibrium, case)
  fitted <- do.call(update, c(case[1], as.list(work())[names(case[[4]])]))
  times <- compare(work, textbook_aiyagari, rounds = 3)
  over <- compare(work, function() solve_equilibrium(fitted, case[[2]]), rounds = 3)
  table_row(name, duration(times[["first"]]), signif(c(times[["ratio"]], over[["ratio"]]), 2))
}
