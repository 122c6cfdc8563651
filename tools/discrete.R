# The Aiyagari economy in discrete time, in plain R: endogenous grid points, and lotteries between
# nodes for the distribution. It is what `income_markov()` is measured against.

discrete_assets <- function(r, w, levels, transition, gamma, beta, nodes) {
  n <- length(nodes)
  cash <- outer((1 + r) * nodes, w * levels, "+")
  consumption <- cash
  repeat {
    wanted <- (beta * (1 + r) * consumption^-gamma %*% t(transition))^(-1 / gamma)
    saved <- vapply(seq_along(levels), function(j) {
      stats::approx(wanted[, j] + nodes, nodes, cash[, j], rule = 2)$y
    }, numeric(n))
    if (max(abs(cash - saved - consumption)) < 1e-8) break
    consumption <- cash - saved
  }
  cell <- findInterval(saved, nodes, all.inside = TRUE)
  share <- c(saved - nodes[cell]) / diff(nodes)[cell]
  below <- cell + n * c(col(cash) - 1)
  lottery <- Matrix::sparseMatrix(
    rep(seq_along(cash), 2), c(below, below + 1), x = c(1 - share, share),
    dims = rep(length(cash), 2)
  )
  moves <- lottery %*% Matrix::kronecker(transition, Matrix::Diagonal(n))
  balance <- Matrix::Diagonal(length(cash), 1 + 1e-11) - Matrix::t(moves)
  mass <- as.numeric(Matrix::solve(balance, rep(nodes == 0, length(levels)) + 0))
  c(assets = sum(mass * nodes), labor = sum(mass * rep(levels, each = n))) / sum(mass)
}

discrete_rate <- function(levels, transition, gamma, beta = 0.96, alpha = 0.36, delta = 0.08) {
  nodes <- 150 * max(levels) * seq(0, 1, length.out = 500)^3
  excess <- function(r) {
    capital <- (alpha / (r + delta))^(1 / (1 - alpha))
    means <- discrete_assets(r, (1 - alpha) * capital^alpha, levels, transition, gamma, beta, nodes)
    log(means[["assets"]] / (capital * means[["labor"]]))
  }
  stats::uniroot(excess, c(0, 1 / beta - 1.0001), tol = 1e-7)$root
}
