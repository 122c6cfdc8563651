#' A market of your own
#'
#' Describes a market by two R functions. [solve_equilibrium()] then uses the same search as for
#' [aiyagari()] and [huggett()]. An error in either function reaches you unchanged. Both are copied
#' into the market with the values that they read.
#'
#' Arguments named `r` and `assets` get those values in any order, and others get them by position.
#' Each function also receives, by name, those of `parameters` that it has arguments for.
#' `hact_warning_unused` names any that neither takes.
#' [update()][update.hact_model], [calibrate_equilibrium()] and [sweep_equilibrium()] can change
#' them, and so can paths. Along a path, both functions apply at each date. For derivatives in time
#' or several unknowns, use [market_equations()].
#'
#' @param prices A function of `r` that returns a list or named vector with the wage `w`, and
#'   optionally a lump-sum `transfer`, households' return `r` if it differs from the market's, and
#'   `output`, which defaults to mean earnings. Rates at which a price is not finite are skipped.
#' @param excess A function of `r` and households' mean `assets` that returns one number, zero in
#'   equilibrium. [asset_curves()] reads it as assets supplied less assets demanded. If it falls
#'   with `assets`, its sign is turned, there and in results.
#' @param interval A numeric vector of length 2: the rates to search between.
#' @param parameters A named list of further arguments for the two functions.
#' @return A market for [solve_equilibrium()].
#' @examples
#' # Households' demand for bonds meets a supply that falls with the rate.
#' market <- custom_market(
#'   prices = function(r) list(w = 1),
#'   excess = function(r, assets, supply) assets - supply * exp(-20 * r),
#'   parameters = list(supply = 3)
#' )
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' solve_equilibrium(model, market)$r
#' @export
custom_market <- function(prices, excess, interval = c(-1, 1), parameters = list()) {
  interval <- unname(check_numbers(interval, "interval"))
  if (length(interval) != 2 || interval[1] >= interval[2]) {
    abort_input("`interval` must be a lower and a higher rate, not {toString(num(interval))}.")
  }
  market <- new_market(
    "custom_market", carried(check_names(as.list(parameters), "parameters")),
    prices = carried(check_function(prices, "prices")),
    excess = carried(check_function(excess, "excess")),
    interval = interval
  )
  warn_of_unused_parameters(market)
  market
}

warn_of_unused_parameters <- function(market) {
  taken <- c(names(formals(market$prices)), names(formals(market$excess)))
  unused <- setdiff(names(market$parameters), taken)
  if (length(unused) == 0 || "..." %in% taken) return(invisible())
  warn_hact(
    "unused", "`parameters` has {ticked(unused)}, which neither `prices` nor `excess` takes.",
    hint = "A parameter reaches the market only as an argument of one of them. Add it, or drop it."
  )
}

custom_kind <- function() {
  c(rate_market_kind(function(market) "Custom market", custom_market_for_core), list(
    parameters = function(market) names(market$parameters),
    update = function(market, changes) {
      check_names(changes, "...", names(market$parameters))
      replace(market, "parameters", list(overwrite(market$parameters, carried(changes))))
    },
    values = function(solved, model, market) {
      prices <- custom_prices(market, solved$unknowns)
      output <- prices[["output"]] %||% (prices$w * solved$means$labor)
      own <- list(r = solved$unknowns, w = prices$w, output = output, excess = solved$excess[[1]])
      c(own, solved$means)[equilibrium_columns(model, market)]
    },
    in_time = custom_in_time, given_output = earned_output,
    accounts = function(eq, seen, times, is_open) {
      open_accounts(eq, seen$numbers["output"], seen, times)
    }
  ))
}

# `f` as a function of the values of `roles` alone, in their order.
with_parameters <- function(f, parameters, roles) {
  wanted <- names(formals(f))
  if (!"..." %in% wanted) parameters <- parameters[names(parameters) %in% wanted]
  # Named in full, these arguments cannot be taken by a parameter that abbreviates them.
  takers <- arguments_for(roles, formals(f)[!wanted %in% names(parameters)])
  function(...) do.call(f, c(stats::setNames(list(...), takers)[!is.na(takers)], parameters))
}

# For each of `roles`, which of the `formals` takes it: "" for a place without a name, NA for none.
arguments_for <- function(roles, formals) {
  names <- as.character(names(formals))
  takers <- ifelse(roles %in% names, roles, "")
  leading <- names[cumsum(names == "...") == 0]
  for (k in which(takers == "")) {
    # In `function(assets, supply = 3)`, the rate is not meant for `supply`.
    is_open <- !nzchar(as.character(formals[leading])) | seq_along(leading) == k
    is_left_out <- any(roles %in% names) && !"..." %in% names
    takers[k] <- c(setdiff(leading[is_open], takers), if (is_left_out) NA else "")[1]
  }
  takers
}

custom_excess <- function(market) {
  with_parameters(market$excess, market$parameters, c("r", "assets"))
}

# The search takes an excess to rise with assets, or else with the rate. -1 if this one falls.
excess_sign <- function(excess, interval) {
  rates <- pmin(pmax(c(0.01, 0.03), interval[1] + c(0.001, 0.002) * diff(interval)),
                interval[2] - c(0.002, 0.001) * diff(interval))
  at <- function(r, assets) {
    value <- tryCatch(suppressWarnings(excess(r, assets)), error = function(e) NULL)
    if (is_one_number(value)) as.double(value) else NA_real_
  }
  values <- outer(rates, c(0.5, 5, 50), Vectorize(at))
  changes <- diff(t(values))
  if (all(changes == 0, na.rm = TRUE)) changes <- diff(values)
  if (any(changes < 0, na.rm = TRUE) && !any(changes > 0, na.rm = TRUE)) -1 else 1
}

custom_prices <- function(market, r) {
  prices <- as.list(with_parameters(market$prices, market$parameters, "r")(r))
  numbers <- vapply(prices, function(x) length(x) == 1 && (is.numeric(x) || is.na(x)), logical(1))
  if (!all(numbers) || is.null(prices[["w"]])) {
    abort_input(
      "`prices` must return a list of single numbers that has `w`, but at r = {num(r)} it did not.",
      hint = "For example, `function(r) list(w = 1)`."
    )
  }
  lapply(check_names(prices, "prices", c("w", "r", "transfer", "output")), as.double)
}

custom_market_for_core <- function(market) {
  excess <- custom_excess(market)
  sign <- excess_sign(excess, market$interval)
  list(
    low = market$interval[1],
    high = market$interval[2],
    terms = function(r) {
      prices <- custom_prices(market, r)
      list(r = prices[["r"]] %||% r, w = prices$w, transfer = prices$transfer %||% 0)
    },
    excess = function(r, assets) sign * evaluate_at(function(r) excess(r, assets), r, "excess")
  )
}

# Its functions as equations in the market's own rate, `rate`. They are made here, where no name of
# a parameter can be mistaken for a price.
custom_in_time <- function(eq, moving) {
  record <- record_of(eq)
  market <- record$market
  numbers <- Filter(function(x) is.numeric(x) && length(x) == 1, market$parameters)
  moved <- intersect(names(numbers), moving)
  at <- function(values) replace(market, "parameters", list(overwrite(market$parameters, values)))
  home <- list2env(list(
    price = function(name, rate, ...) custom_prices(at(list(...)), rate)[[name]],
    excess = function(rate, assets, ...) custom_excess(at(list(...)))(rate, assets)
  ), parent = baseenv())
  call_of <- function(...) as.call(c(list(...), lapply(stats::setNames(nm = moved), as.name)))
  prices <- custom_prices(market, eq$r)
  sides <- list(r = quote(.rate), output = quote(w * .labor))
  for (name in names(prices)) {
    sides[[name]] <- call_of(quote(price), name = name, rate = quote(.rate))
  }
  equations <- c(
    list(
      excess = equation(call_of(quote(excess), rate = quote(.rate), assets = quote(.assets)), 0)
    ),
    Map(equation, lapply(names(sides), as.name), sides)
  )
  list(
    equations = lapply(equations, `environment<-`, home),
    reads = c(.assets = "assets", .labor = "labor"),
    unknowns = numbers_of(c(.rate = eq$r, c(prices, as_plain(eq))[names(sides)])),
    parameters = numbers[!names(numbers) %in% c(price_names, "output")],
    columns = c("r", "w", "assets", "consumption", "output", part_results(record$model, market)),
    # Results show the market's rate, where households' return may be another.
    shown_as = c(r = ".rate")
  )
}
