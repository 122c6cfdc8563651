#' hact: continuous-time heterogeneous-agent models with Epstein-Zin utility
#'
#' Households save against income risk, down to a borrowing limit. The package solves
#' their problem, the distribution of wealth and the interest rate that clears the market, in a
#' steady state and after shocks. Start with `vignette("hact")`.
#'
#' @section Functions:
#' * Describe an economy: [ha_model()], [epstein_zin()], [income_poisson()], [wealth_grid()],
#'   [aiyagari()], [huggett()], [government()], [custom_market()], [market_equations()].
#' * Give households more: [hours_separable()], [other_income()], [risky_asset()],
#'   [perpetual_youth()], [life_cycle()], [illiquid_asset()], [ha_population()].
#' * Solve it: [solve_equilibrium()], or [solve_hjb()] and [solve_fpk()] at given prices.
#' * Judge the answer: [glance()][glance.hact_result], [refine()], [accounts()], [asset_curves()].
#' * Use it: [households()], [inequality()], [mpc()], [welfare()], [social_welfare()],
#'   [simulate()][simulate.hact_equilibrium], [calibrate_equilibrium()], [sweep_equilibrium()],
#'   [by_age()], [hand_to_mouth()], [side_by_side()].
#' * Shock it: [solve_transition()], [impulse_response()], [sequence_jacobian()],
#'   [split_response()].
#' * Take it to data: [aggregate_risk()], [moments()], [estimate_economy()].
#'
#' @section Which parts work with which verbs:
#' Parts combine freely, but for an illiquid asset with a risky one or a life cycle.
#'
#' | Verbs | One asset, with any other part | [life_cycle()] | [illiquid_asset()] |
#' |---|---|---|---|
#' | Steady states, in any market; calibration, sweeps, [refine()] | Yes | Yes | Yes |
#' | [inequality()], [mpc()], `simulate()`, `predict()`, [accounts()] | Yes | Yes | Yes |
#' | [welfare()], [social_welfare()] | Yes | At birth | Yes |
#' | Transitions, impulse responses, Jacobians | Yes | No | Yes |
#' | [aggregate_risk()] and estimation | Yes | No | Yes |
#' | [by_age()] | No | Yes | No |
#'
#' The paper's own algorithms, its [barriers()] and the verified `error_bound` are for its model
#' alone, at `order = 1`.
#'
#' @section Results:
#' Every result is a data frame. A solution also carries its model, as plain data with a format
#' number, so it survives [saveRDS()] and a trip to a parallel worker. Filtering, reordering or
#' binding a solution gives an ordinary data frame, and functions that need the whole solution
#' refuse one whose columns were changed. Adding columns is safe.
#'
#' @section Conditions:
#' | Class | When |
#' |---|---|
#' | `hact_error_input` | An argument is wrong, or the economy is ill-posed |
#' | `hact_error_convergence` | A solver gave up |
#' | `hact_error_no_equilibrium` | The market clears at no feasible rate |
#' | `hact_error_indeterminate` | An economy has many bounded paths |
#' | `hact_error_explosive` | An economy has no bounded path |
#' | `hact_error_inconsistent` | An answer would miss one of the equations |
#' | `hact_warning_grid` | The upper bound holds enough mass to move the answer |
#' | `hact_warning_resolution` | The grid or the scheme does not resolve the distribution |
#' | `hact_warning_multiple` | The stationary distribution or the steady state is not unique |
#' | `hact_warning_marginal` | An economy is at the edge of determinacy |
#' | `hact_warning_kink` | A linear response ignores a kink or a peg that it reaches |
#' | `hact_warning_limit` | A borrowing limit other than yours holds households back |
#' | `hact_warning_data` | Data or a table may be misread: their dates, frequency, level or units |
#' | `hact_warning_formula` | A call in [other_income()], or a `d()`, could be read two ways |
#' | `hact_warning_unused` | No function of a [custom_market()] takes one of its parameters |
#' | `hact_warning_weak` | The data say little about a parameter |
#' | `hact_warning_tolerance` | [refine()] did not reach its tolerance |
#' | `hact_warning_horizon` | A path depends on its horizon |
#' | `hact_warning_times` | The dates miss part of a path |
#' | `hact_warning_undefined` | A statistic does not exist, and is `NA` |
#' | `hact_warning_interrupt` | A sweep was interrupted |
#' | `hact_message_generator` | [income_markov()] changed the persistence or the risk of income |
#' | `hact_message_parameter` | A market's parameter replaces another value of households' own |
#'
#' Errors also inherit from `hact_error`, and warnings from `hact_warning`. An error of a solver
#' holds the figures of its message in the field `numbers`.
#'
#' @section Limits:
#' Each call stays within 4 GB of memory. A larger request is refused before any is taken.
#'
#' | What | At most |
#' |---|---|
#' | Income states | 500 |
#' | `n * states * (states + 12) * order` | 100 million: 3.5 million nodes of 2 states at order 1 |
#' | In a [life_cycle()], `n * states * ages` too | 10 million |
#' | Dates | 2,001 |
#' | `n * states * (dates + 10)` | 20 million in a transition, and 50 million to first order |
#' | Equations times dates, not counting definitions | 50,000 |
#' | Unknowns that households face, or means that equations read, times dates | 10,005 |
#' | Rows of [sequence_jacobian()] | 40 million |
#' | Rows of a simulated panel | 20 million |
#' | Rows of [households()] along a path, of [moments()], or of simulated aggregates | 10 million |
#'
#' The types of a population share these limits. [illiquid_asset()] and [logLik.hact_risk()] state
#' their own. Long calls stop within about a second of an interrupt or of [setTimeLimit()], or
#' within a few at the very largest sizes.
#'
#' @references Achdou, Y. and Tang, Q. *Finite difference methods for a continuous-time
#'   heterogeneous agent model with recursive utility*.
#' @useDynLib hact, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom stats coef fitted logLik nobs predict quantile simulate update vcov
"_PACKAGE"

# ggplot2 supplies this pronoun itself; importing it would load rlang with the package.
utils::globalVariables(".data")

`%||%` <- function(x, default) if (is.null(x)) default else x
