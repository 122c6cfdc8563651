# Economies and timers for the benchmarks. Run them from the root of the checkout.

library(hact)
source("bench/textbook.R")

standard_model <- ha_model(
  crra(2, 0.05), income_poisson(c(1, 2), c(1, 1) / 3), wealth_grid(0, 20, 1000, 1)
)
standard_market <- aiyagari(0.1, 1 / 3, 0.05)
recession <- list(tfp = function(t) 0.1 * (1 - 0.03 * exp(-0.2 * t)))

paper_model <- function(gamma, psi) {
  ha_model(
    epstein_zin(gamma, psi, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
    wealth_grid(-0.15, 29.85, 3001, 1)
  )
}
paper_market <- aiyagari(0.95, 0.35, 0.1, wage = 1)

business_model <- ha_model(crra(1, 0.018), income_ar1(0.966, 0.5, 7), wealth_grid(0, 200, 500))
business_market <- aiyagari(0.8816, 0.11, 0.025)
boom <- list(tfp = function(t) 0.8816 * (1 + 0.01 * 0.9^t))
business_work <- list(
  Jacobians = function(eq) sequence_jacobian(eq, times = seq(0, 300, length.out = 300)),
  `Impulse response` = function(eq) impulse_response(eq, boom, 300),
  Transition = function(eq) solve_transition(eq, boom, 300)
)

hump <- function(age) exp(0.03 * (age - 25) - 0.0005 * (age - 25)^2)
life_model <- ha_model(
  epstein_zin(5, 0.5, 0.03), income_ar1(0.95, 0.5, 7), life = life_cycle(c(25, 85), hump, 65, 0.6)
)

two_asset_model <- function(states) {
  ha_model(
    crra(2, 0.06), income_ar1(0.9, 0.5, states), wealth_grid(-0.5), borrowing_premium = 0.08,
    illiquid = illiquid_asset(0.03, linear = 0.03, convex = 1, floor = 0.25)
  )
}

# Seconds per call, over enough calls to fill `span` seconds.
seconds <- function(work, span = 0.3) {
  start <- Sys.time()
  calls <- 0
  repeat {
    work()
    calls <- calls + 1
    elapsed <- as.numeric(Sys.time() - start, units = "secs")
    if (elapsed >= span) return(elapsed / calls)
  }
}

# The two take turns, so that a change in the machine's speed hits both. Returns medians.
compare <- function(first, second, rounds = 9) {
  times <- replicate(rounds, c(seconds(first), seconds(second)))
  c(
    first = median(times[1, ]), second = median(times[2, ]), ratio = median(times[1, ] / times[2, ])
  )
}

# The bytes by which `work` raises the peak memory of a fresh R process. Needs Linux.
peak_bytes <- function(work, ...) {
  callr::r(function(work, ...) {
    source("bench/common.R")
    kilobytes <- function(field) {
      as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
    }
    before <- kilobytes("VmRSS")
    work(...)
    1024 * (kilobytes("VmHWM") - before)
  }, list(work, ...))
}

duration <- function(x) {
  ifelse(x < 0.995, paste(signif(1000 * x, 2), "ms"), paste(signif(x, 2), "s"))
}

table_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

table_head <- function(...) {
  cat("\n")
  table_row(...)
  cat("|", strrep("---|", length(c(...))), "\n", sep = "")
}
