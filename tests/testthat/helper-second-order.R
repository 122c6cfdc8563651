# The second-order scheme again in plain R, with every part. It maximises nothing: it checks that
# the reported choices meet their first-order conditions, and that with them the HJB equation holds.

# Slopes of the certainty equivalent over itself, ahead of and behind each node.
plain_slopes <- function(x, u, model) {
  n <- length(x)
  h <- diff(x)
  d <- diff(u) / h
  drop <- log(d[-(n - 1), , drop = FALSE] / d[-1, , drop = FALSE])
  bend <- drop / (1 + drop^2) / (h[-1] + h[-(n - 1)])
  if (!is.null(model$borrowing_premium)) bend[x[2:(n - 1)] == 0, ] <- 0
  behind <- rbind(NA, d * exp(-rbind(0, bend * h[-1])))
  if (is_open_top(model)) behind[n, ] <- d[n - 1, ]
  list(ahead = rbind(d * exp(rbind(bend * h[-(n - 1)], 0)), NA) / u, behind = behind / u, cells = d)
}

is_open_top <- function(model) any(c("risky", "life", "other_income") %in% names(model))

# The aggregator and its derivatives in consumption and hours, over the certainty equivalent's
# power.
plain_felicity <- function(c, n, u, model, weight) {
  e <- 1 - 1 / model$preferences$psi
  bend <- function(z) if (e == 0) z else expm1(e * z) / e
  a <- model[["hours"]]$arguments
  kind <- model[["hours"]]$maker %||% "fixed"
  if (kind == "hours_leisure") {
    z <- c^a$consumption_share * (1 - n)^(1 - a$consumption_share)
    growth <- weight * (z / u)^e
    return(list(
      flow = weight * bend(log(z / u)), by_c = growth * a$consumption_share / c,
      by_n = -growth * (1 - a$consumption_share) / (1 - n)
    ))
  }
  pain <- if (kind == "fixed") 0 * n else a$disutility * n^(1 / a$frisch)
  cost <- if (kind == "fixed") 0 else pain * n / (1 + 1 / a$frisch)
  z <- if (kind == "hours_ghh") c - cost else c
  by_c <- weight * (z / u)^e / z
  if (kind != "hours_separable") {
    return(list(flow = weight * bend(log(z / u)), by_c = by_c, by_n = -by_c * pain))
  }
  list(flow = weight * (bend(log(z / u)) - cost * u^-e), by_c = by_c, by_n = -weight * pain * u^-e)
}

# The best risky holding, and what it adds to the equation.
plain_portfolio <- function(x, u, slopes, model, premium) {
  a <- model[["risky"]]$arguments
  n <- length(x)
  h <- diff(x)
  span <- h[-1] + h[-(n - 1)]
  d <- slopes$cells
  below <- d[-(n - 1), , drop = FALSE]
  above <- d[-1, , drop = FALSE]
  p <- rbind(d[1, ], (below * h[-1] + above * h[-(n - 1)]) / span, d[n - 1, ]) / u
  power <- model[["hours"]]$arguments$consumption_share %||% 1
  curvature <- rbind(0, 2 * (above - below) / span, (1 - 1 / power) * p[n, ]^2 * u[n, ]) / u
  risk <- a$volatility^2 * (model$preferences$gamma * p^2 - curvature)
  most <- a$leverage * (x - x[1])
  gain <- function(k) premium * k * p - risk * k^2 / 2
  best <- pmax(gain(pmin(pmax(premium * p / risk, 0), most)), gain(most), 0)
  list(
    best = best, gain = gain, noise = 1e-15 * a$volatility^2 * most^2 / c(h[1], h) / c(h, h[n - 1])
  )
}

# `terms` has `r`, `w` and any taxes, transfer and premium. Returns the largest relative misfit of
# the budget, the first-order conditions and the HJB equation, beyond what rounding explains.
second_order_residual <- function(frame, model, terms) {
  terms <- utils::modifyList(
    list(transfer = 0, labor_tax = 0, capital_tax = 0, progressivity = 0), terms
  )
  table <- function(column, absent = 0) {
    if (is.null(frame[[column]])) absent else as_states(frame, column)
  }
  u <- table("certainty_equivalent")
  x <- table("wealth")[, 1]
  c <- table("consumption")
  n <- table("hours", 1) + 0 * u
  life <- model[["life"]]$arguments
  weight <- model$preferences$rho + sum(life$mortality)
  premium <- (1 - terms$capital_tax) * sum(terms$premium %||% model[["risky"]]$arguments$premium)
  levels <- model$income$levels[col(u)]
  earnings <- (1 - terms$labor_tax) * (terms$w * levels * n)^(1 - terms$progressivity)
  interest <- ((1 - terms$capital_tax) * terms$r + sum(life$mortality * life$annuities)) * x +
    sum(model$borrowing_premium) * pmin(x, 0)
  inflow <- interest + earnings + terms$transfer + table("other_income")
  drift <- table("saving") - premium * table("risky")
  budget <- abs(inflow - c - drift) /
    (abs(interest) + earnings + abs(terms$transfer) + c + abs(drift))

  slopes <- plain_slopes(x, u, model)
  felicity <- plain_felicity(c, n, u, model, weight)
  moving <- abs(drift) > 1e-13 * (c + earnings)
  p <- ifelse(drift > 0 & !is.na(slopes$ahead), slopes$ahead, slopes$behind)
  p[!moving] <- felicity$by_c[!moving]
  # Where the slope ahead exceeds that behind, both directions can pay, and the scheme adds them up.
  overlap <- pmax(log(slopes$ahead / slopes$behind), 0, na.rm = TRUE)
  near_stop <- abs(drift) < 3 * overlap * (c * model$preferences$psi + earnings * 5)
  overlap <- overlap * near_stop
  steps <- diff(log(u))
  blur <- 4e-15 * (1 + abs(log(u))) / pmin(rbind(steps, Inf), rbind(Inf, steps))
  blur <- pmax(blur, rbind(0, blur[-nrow(u), , drop = FALSE]), rbind(blur[-1, , drop = FALSE], 0))
  # Consumption is reported as what saving leaves, so it has few digits where that is nearly all.
  blur <- blur + 2e-16 * abs(drift) / (c * model$preferences$psi)
  steady_state <- pmax(log(slopes$ahead / p), log(p / slopes$behind), 0, na.rm = TRUE) * !moving
  conditions <- abs(log(felicity$by_c / p)) + steady_state
  if (!is.null(model[["hours"]])) {
    pay <- (1 - terms$progressivity) * (1 - terms$labor_tax) * terms$w * levels *
      (terms$w * levels * n)^-terms$progressivity
    wedge <- log(-felicity$by_n / (felicity$by_c * pay))
    conditions <- conditions +
      ifelse(levels == 0, n, ifelse(n < 1e-30, pmax(-wedge, 0), abs(wedge)))
  }

  total <- felicity$flow + drift * p
  size <- weight + abs(felicity$flow) + abs(drift * p)
  noise <- (blur + overlap) * abs(drift * p) +
    (blur + overlap)^2 * 3 * p * (c * model$preferences$psi + earnings * 5)
  if (!is.null(model[["risky"]])) {
    portfolio <- plain_portfolio(x, u, slopes, model, premium)
    total <- total + portfolio$best
    size <- size + portfolio$best
    noise <- noise + (1 + abs(log(u))) * portfolio$noise
    conditions <- conditions +
      pmax(abs(portfolio$best - portfolio$gain(table("risky"))) - noise, 0) / size
  }
  a <- 1 - model$preferences$gamma
  for (j in seq_len(ncol(u))) {
    for (k in which(model$income$generator[j, ] > 0)) {
      gap <- log(u[, k] / u[, j])
      term <- model$income$generator[j, k] * if (a == 0) gap else expm1(a * gap) / a
      total[, j] <- total[, j] + term
      size[, j] <- size[, j] + abs(term)
    }
  }
  misfit <- pmax((abs(total) - noise) / size, conditions - 6 * overlap - 3 * blur)
  # A node with next to nothing to consume is valued as if it had a little.
  misfit[1, ][c[1, ] < 1e-4 * (terms$w * max(model$income$levels) + abs(terms$transfer))] <- 0
  max(misfit, budget[c > 0])
}

# The generator of the second-order chain, sparse, with deaths but no births.
second_order_generator <- function(frame, model, premium, two_points = FALSE) {
  x <- frame$wealth[frame$state == 1]
  n <- length(x)
  node <- rep(seq_len(n), max(frame$state))
  holding <- frame[["risky"]] %||% numeric(nrow(frame))
  drift <- frame$saving - premium * holding
  way <- ifelse(drift > 0 & node < n, 1, -1) * (drift != 0)
  at <- function(offset) c(NA, NA, x, NA, NA)[node + offset + 2] - frame$wealth
  near <- at(way)
  far <- at(2 * way)
  kinked <- !is.null(model$borrowing_premium) & near + frame$wealth == 0
  two_point <- two_points | is.na(far) | kinked | (node == n & is_open_top(model))
  # The derivative of Lagrange's polynomial through the points.
  moves <- list(
    list(way, drift * ifelse(two_point, 1 / near, far / (near * (far - near)))),
    list(2 * way, ifelse(two_point, 0, drift * near / (far * (near - far))))
  )
  spread <- (sum(model[["risky"]]$arguments$volatility) * holding)^2
  up <- (spread - premium * holding * at(-1)) / (at(1) * (at(1) - at(-1)))
  down <- ifelse(node == n, premium * holding, spread - premium * holding * at(1)) /
    (at(-1) * ifelse(node == n, 1, at(-1) - at(1)))
  moves <- c(moves, list(list(1, up), list(-1, down)))
  q <- Matrix::kronecker(model$income$generator, Matrix::Diagonal(n))
  for (move in moves) {
    rows <- which(is.finite(move[[2]]) & move[[2]] != 0)
    to <- (seq_along(node) + move[[1]])[rows]
    rates <- move[[2]][rows]
    q <- q + Matrix::sparseMatrix(c(rows, rows), c(to, rows), x = c(rates, -rates), dims = dim(q))
  }
  q - Matrix::Diagonal(nrow(q), sum(model[["life"]]$arguments$mortality))
}

# The net flow into any node under the solver's `weights`, relative to the largest flow, and how far
# the reported mass is from being theirs: nonnegative, with each state's share and mean wealth.
second_order_imbalance <- function(frame, model, solved, premium = 0) {
  weights <- solved$weights
  q <- second_order_generator(frame, model, premium, solved$two_points)
  births <- sum(model[["life"]]$arguments$mortality) * (frame$wealth == 0) *
    model$income$shares[frame$state]
  net <- as.vector(weights %*% q) + births
  gross <- max(as.vector(abs(weights) %*% abs(q)), 1e-300)
  gap <- frame$mass / sum(frame$mass) - weights
  height <- frame$wealth - frame$wealth[1]
  moved <- rowsum(gap * height, frame$state) / (abs(sum(weights * height)) + height[2])
  max(
    abs(net) / gross, -frame$mass, abs(rowsum(gap, frame$state)), abs(moved), abs(sum(weights) - 1)
  )
}

# Both checks for each type of a frame of households, on the prices of `terms`.
second_order_misfit <- function(frame, model, terms) {
  record <- attr(frame, "hact")
  types <- model[["types"]] %||% list(model)
  max(vapply(seq_along(types), function(k) {
    rows <- as.data.frame(frame)[if (length(types) > 1) frame$type == names(types)[k] else TRUE, ]
    rows[c("hours", "risky")[!c("hours", "risky") %in% names(types[[k]])]] <- NULL
    misfit <- second_order_residual(rows, types[[k]], terms)
    if (is.null(rows$mass) || record$types[[k]]$tail_exponent <= 1) return(misfit)
    premium <- terms$premium %||% types[[k]][["risky"]]$arguments$premium
    premium <- (1 - sum(terms$capital_tax)) * sum(premium)
    max(misfit, second_order_imbalance(rows, types[[k]], record$types[[k]], premium))
  }, numeric(1)))
}

`%||%` <- function(x, default) if (is.null(x)) default else x
