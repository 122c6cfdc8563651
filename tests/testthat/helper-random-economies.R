# Random New Keynesian economies as plain lists, and ways of writing the same one differently.

random_equations <- function(seed, two_assets = FALSE) {
  withr::local_seed(seed)
  has <- as.list(stats::runif(5) < 0.5)
  names(has) <- c("capital", "equity", "wages", "inertia", "debt")
  has$equity <- has$equity || has$capital || two_assets
  draw <- function(low, high) signif(stats::runif(1, low, high), 3)
  parameters <- c(
    phi = if (stats::runif(1) < 0.2) draw(0.3, 0.8) else draw(1.3, 2.5), lean = draw(0, 0.4),
    kappa = draw(0.1, 1), G = draw(0.1, 0.2), s = 0, Z = 1
  )
  blocks <- list(
    firm_block(has, two_assets), wage_block(has), policy_block(has), asset_block(has, two_assets)
  )
  gather <- function(part) do.call(c, lapply(blocks, `[[`, part))
  preferences <- epstein_zin(draw(1, 4), draw(0.4, 1), draw(0.05, 0.07))
  income <- income_ar1(draw(0.85, 0.93), draw(0.4, 0.6), 3)
  list(
    model = if (two_assets) {
      ha_model(
        preferences, income, illiquid = illiquid_asset(0.02, 0.02, draw(0.5, 2), floor = 0.25)
      )
    } else {
      ha_model(preferences, income, wealth_grid(n = 150, order = 2))
    },
    equations = gather("equations"), unknowns = gather("unknowns"), states = gather("states"),
    parameters = c(parameters, gather("parameters")), revaluation = gather("revaluation"),
    goods = blocks[[4]]$goods, shocked = sample(c("s", "G", "Z"), 1),
    decay = c(0.6, 0.05, 0)[seed %% 3 + 1],
    # What the original's unknowns and parameters are called here, and their units.
    names = character(), units = numeric()
  )
}

firm_block <- function(has, two_assets) {
  yield <- if (two_assets) quote((r + premium)) else quote(r)
  block <- list(
    equations = list(quote(0.04 * pi ~ kappa * (cost - 0.9) + d(pi))),
    unknowns = c(Y = 1, N = 1, cost = 0.9, pi = 0, D = 0.1)
  )
  block$equations <- c(block$equations, if (has$capital) {
    list(
      quote(Y ~ 0.7 * Z * K^0.3 * N^0.7), quote(cost ~ wage * N / (0.7 * Y)),
      quote(d(K) ~ I - 0.07 * K), quote(q ~ 1 + 6 * (I / K - 0.07)),
      bquote(
        (.(yield) + 0.07) * q ~ 0.3 * cost * Y / K + 3 * (I / K - 0.07) * (I / K + 0.07) + d(q)
      ),
      quote(D ~ Y - wage * N - I - 3 * (I / K - 0.07)^2 * K)
    )
  } else {
    list(quote(Y ~ Z * N), quote(cost ~ wage / Z), quote(D ~ Y - wage * N))
  })
  if (has$capital) block$unknowns <- c(block$unknowns, K = 3, I = 0.2, q = 1)
  if (has$capital) block$states <- "K"
  if (has$equity) {
    block$equations <- c(block$equations, bquote(.(yield) * p ~ D + d(p)))
    block$unknowns <- c(block$unknowns, p = 4)
  }
  block
}

wage_block <- function(has) {
  level <- if (has$capital) 0.63 else 0.9
  if (!has$wages) {
    return(list(equations = list(bquote(wage ~ .(level) * N^1.5)), unknowns = c(wage = level)))
  }
  list(
    equations = list(
      quote(0.04 * piw ~ 0.3 * (0.85 * N^2 - w * mean(level / consumption)) + d(piw)),
      quote(d(wage) ~ (piw - pi) * wage)
    ),
    unknowns = c(wage = level, piw = 0), states = "wage"
  )
}

policy_block <- function(has) {
  rule <- quote(steady(r) + phi * pi + lean * log(Y / steady(Y)) + s)
  list(
    equations = c(
      if (has$inertia) bquote(d(i) ~ 2 * (.(rule) - i)) else bquote(i ~ .(rule)), quote(r ~ i - pi),
      if (has$debt) {
        list(quote(d(B) ~ r * B + G - tax), quote(tax ~ r * B + steady(G) + 0.2 * (B - 0.6)))
      } else {
        quote(tax ~ r * B + G)
      }
    ),
    unknowns = c(r = 0.02, i = 0.02, tax = 0.15, if (has$debt) c(B = 0.6)),
    parameters = if (!has$debt) c(B = 0.6), states = c("i"[has$inertia], "B"[has$debt])
  )
}

asset_block <- function(has, two_assets) {
  uses <- quote(consumption + G)
  if (has$capital) uses <- bquote(.(uses) + I + 3 * (I / K - 0.07)^2 * K)
  if (two_assets) uses <- bquote(.(uses) + adjustment_cost)
  markets <- if (two_assets) {
    list(bonds = quote(assets ~ B), shares = quote(illiquid ~ p))
  } else {
    list(bonds = if (has$equity) quote(assets ~ p + B) else quote(assets ~ B))
  }
  list(
    equations = c(
      if (has$equity) quote(w ~ wage * N - tax) else quote(w ~ wage * N + D - tax), markets
    ),
    unknowns = c(w = 0.6, if (two_assets) c(premium = 0.02)), goods = bquote(Y ~ .(uses)),
    revaluation = if (two_assets) {
      list(illiquid = quote(~ 1 + (p - steady(p)) / steady(illiquid)))
    } else if (has$equity) {
      list(wealth = quote(~ (p + B) / steady(p + B)))
    }
  )
}

# Each takes an economy, and returns the same one written in another way.
rewritings <- list(
  renamed = function(x) {
    own <- setdiff(c(names(x$unknowns), names(x$parameters)), c("r", "w", "premium"))
    odd <- c("d", "c", "t", "T", "max", "y", "log", "steady", "mean", "a b", "x.1", "labor", "if")
    new <- sample(c(odd, own, "constrained", "output", "value", "exp"), length(own))
    substituted(x, own, new, rep(1, length(own)))
  },
  rescaled = function(x) {
    own <- setdiff(c(names(x$unknowns), names(x$parameters)), c("r", "w", "premium"))
    substituted(x, own, own, 10^sample(-6:13, length(own), replace = TRUE))
  },
  rearranged = function(x) {
    x$equations <- lapply(sample(x$equations), function(equation) {
      left <- equation[[2]]
      right <- equation[[3]]
      switch(
        sample(5, 1),
        bquote(.(right) ~ .(left)), bquote(0 ~ 1000 * (.(left) - .(right))),
        bquote(.(left) * w ~ w * .(right)), bquote(exp(.(left) - .(right)) ~ 1),
        bquote((.(left) + 3) / (.(right) + 3) ~ 1)
      )
    })
    x$unknowns <- sample(x$unknowns)
    x
  },
  defined = function(x) {
    # Some only report, and two stand in for what they define.
    x$equations <- lapply(x$equations, function(equation) {
      do.call(substitute, list(equation, list(tax = quote(levy), assets = quote(held))))
    })
    x$equations <- c(
      x$equations, quote(levy ~ tax), quote(held ~ assets), quote(y ~ log(Y)), quote(g ~ d(y)),
      quote(dollars / 2e13 ~ consumption), quote(share * Y ~ w), quote(cube^3 + cube ~ Y + 1)
    )
    x$unknowns <- c(
      x$unknowns, levy = 0.15, held = 3, y = 0, g = 0, dollars = 1e13, share = 1, cube = 1
    )
    x
  },
  fixed = function(x) {
    fixed <- setdiff(names(x$parameters), x$shocked)
    x$equations <- c(
      x$equations, lapply(fixed, function(name) bquote(.(as.name(name)) ~ .(x$parameters[[name]])))
    )
    x$unknowns <- c(x$unknowns, x$parameters[fixed])
    x$parameters <- x$parameters[x$shocked]
    x
  },
  swapped = function(x) {
    markets <- intersect(c("bonds", "shares"), names(x$equations))
    x$equations[[markets[sample(length(markets), 1)]]] <- x$goods
    x
  },
  longer = function(x) c(x, horizon = 600)
)

# Each `old` name becomes a `new` one that is `units` times as large.
substituted <- function(x, old, new, units) {
  walk <- function(code) {
    k <- if (is.name(code)) match(as.character(code), old) else NA
    if (!is.na(k)) {
      return(if (units[k] == 1) as.name(new[k]) else bquote(.(as.name(new[k])) / .(units[k])))
    }
    if (is.call(code)) code[-1] <- lapply(code[-1], walk)
    code
  }
  x[c("equations", "revaluation")] <- lapply(x[c("equations", "revaluation")], lapply, walk)
  x$names <- stats::setNames(new, old)
  x$units <- stats::setNames(units, old)
  for (part in c("unknowns", "parameters")) {
    x[[part]] <- stats::setNames(
      x[[part]] * unit_of(x, names(x[[part]])), name_of(x, names(x[[part]]))
    )
  }
  x$states <- name_of(x, x$states)
  x
}

name_of <- function(x, names) unname(ifelse(names %in% names(x$names), x$names[names], names))

unit_of <- function(x, names) unname(ifelse(names %in% names(x$units), x$units[names], 1))

# The `steady` state and the `response`, in the original's names and units, and the `verdict`.
solve_random_economy <- function(x, solve = impulse_response) {
  as_formulas <- function(code) lapply(code, eval, baseenv())
  market <- do.call(market_equations, c(unname(as_formulas(x$equations)), list(
    unknowns = x$unknowns, parameters = x$parameters, states = as.character(x$states),
    revaluation = if (length(x$revaluation) > 0) as_formulas(x$revaluation)
  )))
  eq <- solve_equilibrium(x$model, market)
  shown <- c("Y", "r", "pi", "consumption", "assets")
  read <- function(result) {
    sapply(shown, function(name) result[[name_of(x, name)]] / unit_of(x, name))
  }
  name <- name_of(x, x$shocked)
  path <- function(t) x$parameters[[name]] + unit_of(x, x$shocked) * 0.002 * exp(-x$decay * t)
  response <- tryCatch(
    solve(eq, stats::setNames(list(path), name), if (is.null(x$horizon)) 300 else x$horizon),
    hact_error_indeterminate = identity, hact_error_explosive = identity
  )
  if (inherits(response, "error")) return(list(steady = read(eq), verdict = class(response)[1]))
  list(
    steady = read(eq), verdict = "one path",
    response = apply(sweep(read(response), 2, read(eq)), 2, function(series) {
      stats::spline(response$time, series, xout = c(0, 0.5, 1, 2, 4, 8, 16, 32))$y
    })
  )
}

# How far a rewriting is from the original: in the `steady` state, and in the `response`, as a share
# of each series' peak. A series that hardly moves is judged against the largest.
rewriting_gaps <- function(original, other) {
  gaps <- c(steady = max(abs(other$steady - original$steady)), response = 0)
  if (!identical(other$verdict, original$verdict)) return(replace(gaps, "response", Inf))
  if (is.null(original$response)) return(gaps)
  peaks <- apply(abs(original$response), 2, max)
  misses <- apply(abs(other$response - original$response), 2, max)
  replace(gaps, "response", max(misses / pmax(peaks, 0.1 * max(peaks))))
}

# Another market or horizon changes the errors of the time steps. Another route to the steady state
# can end on another automatic grid.
allowed_gaps <- function(rewriting, two_assets = FALSE) {
  has_other_steps <- rewriting %in% c("swapped", "longer")
  c(
    steady = if (two_assets || rewriting == "swapped") 1e-4 else 1e-6,
    response = if (has_other_steps) 0.01 else 1e-3
  )
}
