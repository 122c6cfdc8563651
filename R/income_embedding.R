# Generators, per period, that stand for a transition matrix.

embedding_tolerance <- 1e-10 # What rounding leaves after a logarithm and an exponential

# The generator whose exponential is `transition`, or NULL.
exact_generator <- function(transition) {
  logarithm <- real_logarithm(transition)
  if (is.null(logarithm)) return(NULL)
  generator <- clip_rates(logarithm)
  if (max(abs(core_expm(generator) - transition)) < embedding_tolerance) generator
}

least_singular_value <- 1e-12 # Below this, a transition matrix counts as singular.

real_logarithm <- function(transition) {
  # Eigen's logarithm never returns from a singular matrix, and may not from a negative root.
  # Rounding scatters a defective root far from its place, so both tests leave a wide margin.
  if (min(svd(transition, 0, 0)$d) < least_singular_value) return(NULL)
  roots <- eigen(transition, only.values = TRUE)$values
  if (any(abs(Arg(roots)) > 3)) return(NULL)
  logarithm <- core_logm(transition)
  if (all(is.finite(logarithm))) logarithm
}

least_rate <- 1e-13 # Relative to the largest: a smaller rate is the logarithm's rounding.

# Drops negative rates, and rounding errors that would link states which the chain does not.
clip_rates <- function(rates) {
  rates[rates < least_rate * max(abs(rates))] <- 0
  with_balanced_diagonal(rates)
}

least_share <- 1e-12 # Keeps a weight for states that households only leave

# Saving depends on the long-run variance of income far more than on the moves within a period.
# Each candidate has the chain's stationary distribution and is sped up to have that variance. The
# one that is nearest in the long-run covariances of all functions of the state is taken.
variance_matching_generator <- function(transition, levels) {
  shares <- core_shares(transition)
  wanted <- discrete_deviations(transition, shares)
  mended <- lapply(
    Filter(Negate(is.null), list(cayley_transform(transition), real_logarithm(transition))),
    function(rates) with_shares(clip_rates(rates), shares)
  )
  candidates <- c(
    mended, list(with_balanced_diagonal(transition), reverting_ladder(transition, shares, levels))
  )
  root_shares <- sqrt(pmax(shares, least_share))
  fits <- lapply(Filter(Negate(is.null), candidates), function(generator) {
    deviations <- continuous_deviations(generator, shares)
    speed <- matching_speed(deviations, wanted, shares, levels)
    misfit <- sum((outer(root_shares, 1 / root_shares) * (deviations / speed - wanted))^2)
    list(generator = speed * generator, misfit = misfit)
  })
  fits[[which.min(vapply(fits, `[[`, numeric(1), "misfit"))]]$generator
}

matching_speed <- function(deviations, wanted, shares, levels) {
  if (diff(range(levels[shares > 0])) == 0) return(1)
  own <- long_run_variance(deviations, shares, levels)
  # A chain that cycles has no long-run variance, which no finite speed would match.
  own / max(long_run_variance(wanted, shares, levels), own / 100)
}

least_rcond <- 1e-10 # A solve that is conditioned worse keeps too few digits.

# Where this is a generator, it has the chain's long-run variance for every function of the state.
cayley_transform <- function(transition) {
  identity <- diag(nrow(transition))
  if (rcond(transition + identity) < least_rcond) return(NULL)
  2 * solve(transition + identity, with_balanced_diagonal(transition))
}

least_speed <- 1e-300 # Keeps a chain that never moves from dividing by zero

# The deviation matrix: by starting state, the expected time in each state beyond its share.
continuous_deviations <- function(generator, shares) {
  speed <- max(abs(generator), least_speed)
  long_run <- outer(rep(1, length(shares)), shares)
  (solve(long_run - generator / speed, tol = 0) - long_run) / speed
}

# The same in discrete time, where the present period counts half.
discrete_deviations <- function(transition, shares) {
  present <- diag(length(shares)) - outer(rep(1, length(shares)), shares)
  continuous_deviations(with_balanced_diagonal(transition), shares) - present / 2
}

# The variance of income summed over a long time, per period.
long_run_variance <- function(deviations, shares, levels) {
  centred <- levels - sum(shares * levels)
  max(0, 2 * sum(shares * centred * (deviations %*% centred)))
}

# A chain that moves to neighbouring levels only, with the given shares and a drift towards the mean
# rank. It suits matrices that sample a diffusion, such as Tauchen's.
reverting_ladder <- function(transition, shares, levels) {
  rank <- rank(levels, ties.method = "first")
  persistence <- autocorrelation(transition, shares, rank)
  if (any(shares == 0) || !isTRUE(persistence > 0 && persistence < 1)) return(NULL)
  sorted <- shares[order(rank)]
  pull <- -log(persistence) * sorted * (sum(shares * rank) - seq_along(rank))
  top <- length(rank)
  # Each flow is summed from its nearer end, so that tails keep their digits.
  flow <- ifelse(pull[-top] > 0, cumsum(pull)[-top], -rev(cumsum(rev(pull)))[-1])
  with_balanced_diagonal(ladder(flow / sorted[-top], flow / sorted[-1])[rank, rank])
}

# Slowing the exits from a state raises its share in proportion.
with_shares <- function(generator, shares) {
  own <- core_shares(generator)
  if (!identical(own > 0, shares > 0) || count_closed_classes(generator) > 1) return(NULL)
  generator * ifelse(shares > 0, own / shares, 1)
}
