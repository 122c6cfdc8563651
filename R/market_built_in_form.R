# Aiyagari's and Huggett's markets as equations, which is how their paths are solved.

# The means that these read, by the names that they have here.
built_in_reads <- c(
  assets = "assets", illiquid = "illiquid", risky = "risky", supplied = "labor",
  earnings = "earnings", pensions = "pensions", estates = "estates", other_income = "other_income",
  risky_return = "risky_return"
)

# Paths of instruments bring a government with them, which leaves the model's parts to the outside.
fields_along <- function(market, moving) {
  fields <- market_for_core(market)
  if (!is.null(market$government) || !has_government(market, moving)) return(fields)
  c(fields[names(fields) != "balance"], government()$settings, parts_from_outside = TRUE)
}

built_in_in_time <- function(eq, moving) {
  record <- record_of(eq)
  model <- record$model
  fields <- fields_along(record$market, moving)
  if (fields$balance %in% moving) {
    abort_input(
      "`{fields$balance}` balances the budget, so `paths` cannot set it.",
      hint = "Solve `eq` with a `government()` that names another instrument in `balance`."
    )
  }
  numbers <- Filter(is.numeric, fields)
  numbers <- c(numbers, government()$settings[setdiff(government_numbers, names(numbers))])
  labor_moves <- has_part(model, "hours") || "initial" %in% moving ||
    any(base_name(moving, model) %in% unlist(lapply(types_of(model), income_parameters)))
  supplied <- if (labor_moves) quote(supplied) else population_means(record$households)$labor
  equations <- c(
    if (is.null(fields[["tfp"]])) {
      bond_equations(model, supplied)
    } else {
      firm_equations(model, fields, supplied)
    },
    if (fields$balance != "none") list(budget = budget_equation(model, fields, moving, supplied))
  )
  known <- c(as_plain(eq), capital = steady_capital(eq), transfer = 0)
  names <- c(
    "r", if (prices_risk(model, record$market)) "premium", "w", "capital", "output",
    setdiff(fields$balance, "none")
  )
  shown <- c(instruments, intersect("progressivity", moving))
  list(
    equations = equations, reads = built_in_reads, unknowns = numbers_of(known[names]),
    parameters = numbers[names(numbers) != fields$balance],
    columns = c(
      "r", "w", "assets", "consumption", "output", part_results(model, record$market),
      if (fields$balance != "none") shown
    ),
    final = function(last) {
      guess <- numbers_of(known[setdiff(names, c("w", "capital", "output"))])
      list(market = overwrite(fields, last), guess = guess, names = names)
    },
    # A tax on elastic hours can call for itself, as in Schmitt-Grohe and Uribe (1997).
    is_determinate = !(
      fields$balance %in% c("labor_tax", "capital_tax") && has_part(model, "hours")
    ),
    cure = paste(
      "A higher tax cuts hours and so calls for itself.",
      "Let `transfer` or `spending` be `balance`."
    ),
    # At a given premium, news moves portfolios at once, and no finite rate makes them fit the
    # bonds.
    rate_spikes = is.null(fields[["tfp"]]) && has_part(model, "risky")
  )
}

bond_equations <- function(model, supplied) {
  list(
    bonds = equation(safe_wealth(model), quote(bonds + debt)), wage = equation(quote(w), 1),
    capital = equation(quote(capital), 0), output = equation(quote(output), supplied)
  )
}

safe_wealth <- function(model) {
  if (has_part(model, "risky")) quote(assets - risky) else quote(assets)
}

firm_equations <- function(model, fields, supplied) {
  has_premium <- has_part(model, c("risky", "illiquid"))
  rental <- if (has_premium) quote(r + premium + delta) else quote(r + delta)
  intensity <- bquote((alpha * tfp / .(rental))^(1 / (1 - alpha)))
  product <- bquote(tfp * .(intensity)^alpha)
  hired <- if (is.null(fields[["labor"]])) supplied else quote(labor)
  wealth <- if (has_part(model, "illiquid")) quote(assets + illiquid) else quote(assets)
  wage <- if (is.null(fields[["wage"]])) bquote((1 - alpha) * .(product)) else quote(wage)
  c(
    list(
      assets = equation(wealth, quote(capital + debt)), wage = equation(quote(w), wage),
      capital = equation(quote(capital), bquote(.(intensity) * .(hired))),
      output = equation(quote(output), bquote(.(product) * .(hired)))
    ),
    if (has_premium) list(bonds = equation(safe_wealth(model), quote(debt)))
  )
}

# Solved for the instrument. Tax bases are written in what the market supplies where that is known,
# so that the instrument follows from prices and needs no search.
budget_equation <- function(model, fields, moving, supplied) {
  has_firm <- !is.null(fields[["tfp"]])
  returns <- if (!has_firm) {
    if (has_part(model, c("risky", "illiquid"))) {
      quote(r * assets + risky_return)
    } else {
      quote(r * (bonds + debt))
    }
  } else {
    if (has_part(model, c("risky", "illiquid"))) {
      quote(r * debt + (r + premium) * capital)
    } else {
      quote(r * (capital + debt))
    }
  }
  bases <- list(
    labor_tax = bquote(w * .(supplied)), capital_tax = returns, transfer = -1, spending = -1
  )
  is_used <- function(name) name %in% c(moving, fields$balance) || isTRUE(fields[[name]] != 0)
  revenues <- lapply(stats::setNames(nm = Filter(is_used, names(bases))), function(name) {
    call("*", as.name(name), bases[[name]])
  })
  if (is_used("progressivity")) revenues$labor_tax <- bquote(w * .(supplied) - earnings)
  if (is.null(fields$parts_from_outside) && has_part(model, c("other_income", "life"))) {
    revenues$parts <- quote(estates - other_income)
  }
  deficit <- function(revenues) {
    Reduce(function(a, b) call("-", a, b), revenues, quote(r * debt - d(debt)))
  }
  if (fields$balance == "labor_tax" && is_used("progressivity")) {
    return(equation(deficit(revenues), 0))
  }
  others <- revenues[names(revenues) != fields$balance]
  equation(as.name(fields$balance), call("/", deficit(others), bases[[fields$balance]]))
}

steady_capital <- function(eq) {
  firm <- record_of(eq)$market$parameters
  if (is.null(firm[["tfp"]])) return(0)
  firm$alpha * eq$output / (eq$r + (eq[["premium"]] %||% 0) + firm$delta)
}

# What the firm would make with households' capital.
produced_output <- function(eq) {
  firm <- record_of(eq)$market$parameters
  if (is.null(firm[["tfp"]])) return(earned_output(eq))
  capital <- bquote(max(assets + illiquid - .(eq[["debt"]] %||% 0), 0))
  hired <- firm[["labor"]] %||% quote(supplied)
  list(
    capital = capital,
    output = bquote(.(firm$tfp) * .(capital)^.(firm$alpha) * .(hired)^.(1 - firm$alpha))
  )
}
