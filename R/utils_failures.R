# The core returns a failure as a cause and named numbers; this file puts them into words.

from_core <- function(result, wording = wordings[[result$failure]]) {
  if (is.null(result[["failure"]])) return(result)
  numbers <- as.list(result$numbers)
  opening <- c(
    if (!is.null(numbers[["time"]])) "The transition breaks down at time {num(time)}.",
    if (!is.null(numbers$every_rate)) "No interest rate is feasible."
  )
  abort_hact(
    wording$kind, c(opening, wording$text), wording$hint,
    numbers = numbers, envir = list2env(numbers, parent = environment())
  )
}

worded <- function(kind, ..., hint) list(kind = kind, text = c(...), hint = hint)

use_auto <- "Use `method = \"auto\"`, which covers every well-posed model."

wordings <- list(
  beyond_natural_limit = worded(
    "input", "The borrowing limit `lower` = {num(lower)} cannot be honoured: at r = {num(r)},",
    "interest on it plus the lowest income, {num(income)}, comes to {num(cash)}.",
    hint = c(
      "Stay within the natural borrowing limit, where r * lower + income is positive:",
      "move `lower` towards zero, or raise the lowest income."
    )
  ),
  born_too_poor = worded(
    "input", "At r = {num(r)}, a household that is born with nothing into the worst state cannot",
    "pay its way through life.",
    hint = "Raise the lowest income, the transfer or other income."
  ),
  withdrawals_too_slow = worded(
    "input", "Withdrawals cannot keep up with the illiquid return of {num(yield)}: beyond a",
    "rate of {num(fastest)}, they cost more than they bring in. So illiquid wealth grows without",
    "bound.",
    hint = "Lower `convex`, `linear` or `premium`."
  ),
  illiquid_grows = worded(
    "input", "Illiquid wealth grows without bound: its return of {num(yield)}, with what a larger",
    "holding saves in costs, is too high for a discount rate of {num(discount)}.",
    hint = "Lower `premium` or `r`, or raise `rho`."
  ),
  liquid_grows = worded(
    "input", "At `r` = {num(r)}, liquid wealth grows without bound.",
    hint = "Lower `r`, or raise `rho`."
  ),
  two_asset_unsettled = worded(
    "convergence", "The distribution over the two assets did not converge at r = {num(r)}.",
    hint = "Move the illiquid return further below `rho`, or try other numbers of nodes."
  ),
  hours_fall_short = worded(
    "input", "No hours can service the debt at `lower` = {num(lower)}: at r = {num(r)}, the best",
    "that a household can do there leaves {num(cash)}.",
    hint = "Move `lower` towards zero, or raise the lowest pay."
  ),
  limit_too_fast = worded(
    "input",
    "The borrowing limit, at {num(lower)}, tightens by {num(speed)} per unit of time, faster",
    "than the poorest can repay: they are {num(-cash)} short.",
    hint = "Let `lower` move more slowly."
  ),
  zero_income = worded(
    "input", "At `lower` = {num(lower)} and r = {num(r)}, a household with the lowest income has",
    "nothing to consume, and its wealth melts so fast that its certainty equivalent is zero.",
    hint = "Raise the lowest of `levels` a little, or the rate of leaving that state."
  ),
  negative_wage = worded(
    "input", "The wage after tax is {num(w)} at r = {num(r)}.",
    hint = "It must not be negative: lower any tax on it, or what that tax has to pay for."
  ),
  infinite_value = worded(
    "input", "At `r` = {num(r)} the value is infinite, as households put off consumption for ever.",
    hint = "With psi > 1, keep `r` below psi * rho / (psi - 1) = {num(highest)}."
  ),
  infinite_value_with_parts = worded(
    "input", "At `r` = {num(r)} the value is infinite, as the rich put off consumption for ever.",
    hint = "With psi = {num(psi)} above 1, lower their return: `r`, the premium or other income."
  ),
  mean_beyond_grid = worded(
    "input", "Mean wealth in some state lies beyond the top of the grid, {num(upper)}.",
    hint = "Raise `upper` in `wealth_grid()`, or leave it `NULL` for the solver to choose."
  ),
  system_limit = worded(
    "convergence", "The search for prices reached its limit of {count(iterations)} iterations.",
    hint = "Raise `max_iterations` in `solver_control()`."
  ),
  not_reducible = worded(
    "convergence", "The linear dynamics need more than {count(vectors)} dimensions on these dates.",
    hint = "Use longer steps in `times`, or a shorter horizon."
  ),
  singular_economy = worded(
    "convergence", "The linear equations of the economy could not be solved to their tolerance.",
    hint = "It may be at the edge of determinacy, or need shorter steps in `times`."
  ),
  never_fades = worded(
    "convergence", "A response has not died out by time {num(horizon)}, so it has no variance.",
    hint = "The economy is close to a unit root. Make debt, or another state, return faster."
  ),
  gain_unsettled = worded(
    "convergence", "The value of {num(factor, 3)} times the consumption could not be found.",
    hint = "Try a larger `n` in `wealth_grid()`."
  ),
  out_of_memory = worded(
    "input", "This machine has too little memory free for the request.",
    hint = "Use a smaller `n`, or fewer states or dates."
  ),
  too_fast = worded(
    "input", "The response of `{name}` comes and goes within a sliver of `period` = {num(period)}.",
    hint = "Use a shorter `period`. If the variable should not move at all, leave it out."
  ),
  too_persistent = worded(
    "input", "Responses last for more than {count(periods)} periods.",
    hint = "Lower `persistence`, or use a longer `period`."
  ),
  rates_too_high = worded(
    "input", "Households' return is at least rho = {num(rho)} at every rate from {num(low)} up,",
    "so wealth grows without end.",
    hint = "Let the market's `interval` reach below rho."
  ),
  guess_never_settles = worded(
    "input", "At the guess, with r = {num(r)}, wealth grows without end.",
    hint = "Give households a lower `r` or a higher `rho`."
  ),
  coincident_nodes = worded(
    "input", "With `n` = {count(n)} and `power` = {num(power)}, two nodes of the grid coincide.",
    hint = "Bring `power` nearer to 1, or lower `n`."
  ),
  steps_below_rounding = worded(
    "input", "The grid has a step of {num(step, 2)} at wealth {num(wealth, 2)},",
    "which is lost to rounding beside income.",
    hint = "Bring `power` nearer to 1, lower `n`, or widen the grid."
  ),
  cap_binds = worded(
    "input", "`consumption_cap` = {num(cap)} binds, so it would change the solution.",
    hint = "Raise it, or leave it `NULL` for the solver to choose."
  ),
  too_many_iterates = worded(
    "input", "`keep_iterates` would store more than {count(most)} values.",
    hint = "Use a smaller grid to look at iterates."
  ),
  outside_paper_preferences = worded(
    "input", "This `method` assumes gamma > 1 and psi < 1, as the paper does,",
    "but gamma = {num(gamma)} and psi = {num(psi)}.",
    hint = use_auto
  ),
  outside_paper_terms = worded(
    "input", "This `method` assumes 0 < r < rho, positive incomes and rho * lower + income > 0,",
    "as the paper does, but r = {num(r)}, rho = {num(rho)}, lower = {num(lower)}",
    "and the lowest income is {num(income)}.",
    hint = use_auto
  ),
  needs_howard_newton = worded(
    "input", "This `method` needs 0 < theta < 1, but theta = {num(theta)}.",
    hint = "Use `method = \"howard_newton\"` or `\"auto\"`."
  ),
  needs_htk = worded(
    "input", "This `method` needs theta >= 1, but theta = {num(theta)}.",
    hint = "Use `method = \"htk_up\"`, `\"htk_down\"` or `\"auto\"`."
  ),
  iteration_limit = worded(
    "convergence", "The HJB solver reached its limit of {count(iterations)} iterations at",
    "r = {num(r)}, with a relative residual of {num(misfit, 2)}.",
    hint = "Raise `max_iterations` in `solver_control()`. `method = \"auto\"` needs the fewest."
  ),
  search_limit = worded(
    "convergence", "The search for r reached its limit of {count(iterations)} iterations at",
    "r = {num(r)}, with an excess of {num(excess, 2)}.",
    hint = "Raise `max_iterations` in `solver_control()`."
  ),
  unverified = worded(
    "convergence", "The solution's error could be bounded only by {num(bound, 2)},",
    "above `tol_value` = {num(tolerance)}.",
    hint = "Rounding sets a floor to the bound: raise `tol_value` in `solver_control()`."
  ),
  breakdown = worded(
    "convergence", "The solver lost all precision at r = {num(r)}.",
    hint = "Try less extreme parameters or a finer grid, with `method = \"auto\"`."
  ),
  unbalanced = worded(
    "convergence", "The distribution's flows do not balance: {num(imbalance, 2)} of them is left.",
    hint = "Try a finer grid, or switching rates that are less far apart."
  ),
  no_upper = worded(
    "convergence", "Households still reach the top of a grid that ends at {num(upper)}.",
    hint = "Give `upper` in `wealth_grid()`, or move r away from rho."
  ),
  mean_jumps = worded(
    "input",
    "Use number {count(mean)} of `mean()` jumps when prices or parameters move, so it has no",
    "derivative: a mass of households sits exactly on the threshold of its comparison.",
    hint = "Move the threshold off that mass. If the mean only reports, use `solve_transition()`."
  ),
  mpc_unsettled = worded(
    "convergence",
    "With {count(steps)} time steps the propensities still move by {num(change, 2)}.",
    hint = "Try a shorter `horizon`, a larger `amount` or a coarser grid."
  ),
  excess_jumps = worded(
    "no_equilibrium", "The excess jumps from {num(other)} to {num(excess)} at r = {num(r, 8)}",
    "without passing zero.",
    hint = "Check that the market's functions are continuous in r."
  )
)
