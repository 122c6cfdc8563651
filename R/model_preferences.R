#' Preferences
#'
#' A household values its future by the certainty equivalent \eqn{u}, the constant consumption that
#' is as good. Over a short step \eqn{h} it follows the recursion of Epstein and Zin,
#' \deqn{u_t^{1 - 1/\psi} = \rho h \, c_t^{1 - 1/\psi} + (1 - \rho h)
#'   \left(E_t \, u_{t + h}^{1 - \gamma}\right)^\theta, \qquad
#'   \theta = \frac{1 - 1/\psi}{1 - \gamma}.}{u(t)^(1 - 1/psi) = rho h c(t)^(1 - 1/psi) +
#'   (1 - rho h) E[u(t + h)^(1 - gamma)]^theta, with theta = (1 - 1/psi) / (1 - gamma).}
#' Its income level \eqn{y_j} jumps to \eqn{y_k} at the rate \eqn{\lambda_{jk}}{lambda_jk}, and its
#' wealth \eqn{x} stays above a borrowing limit, with the budget
#' \deqn{\dot x = r x + w y_j - c.}{dx/dt = r x + w y_j - c.}
#' As \eqn{h} vanishes, the value \eqn{V = u^{1 - \gamma} / (1 - \gamma)}{V = u^(1 - gamma) /
#' (1 - gamma)} solves the HJB equation
#' \deqn{0 = \max_c \frac{\rho}{\theta} V_j \left[(c / u_j)^{1 - 1/\psi} - 1\right] + V_j' \dot x +
#'   \sum_k \lambda_{jk} (V_k - V_j).}{0 = max over c of (rho / theta) V_j [(c / u_j)^(1 - 1/psi)
#'   - 1] + V_j' dx/dt + sum over k of lambda_jk (V_k - V_j).}
#'
#' `epstein_zin()` thus separates aversion to risk, `gamma`, from the willingness to substitute
#' consumption over time, `psi`. Either may be exactly 1, where logarithms take the place of powers.
#' `crra()` ties them together, with `psi = 1 / gamma` and so `theta = 1`. Households prefer early
#' resolution of uncertainty if `gamma * psi > 1`, and late resolution if `gamma * psi < 1`.
#'
#' @param gamma A positive number: relative risk aversion. Tested from 0.1 to 100.
#' @param psi A positive number: the elasticity of intertemporal substitution. Tested from 0.1 to
#'   10.
#' @param rho A positive number: the discount rate per unit of time.
#' @return Preferences for [ha_model()].
#' @examples
#' epstein_zin(gamma = 4, psi = 0.5, rho = 0.05)
#' crra(gamma = 2, rho = 0.05)
#' @export
epstein_zin <- function(gamma, psi, rho) {
  new_part(
    list(
      gamma = check_number(gamma, "gamma", above = 0),
      psi = check_number(psi, "psi", above = 0),
      rho = check_number(rho, "rho", above = 0),
      crra = FALSE
    ),
    "hact_preferences"
  )
}

#' @rdname epstein_zin
#' @export
crra <- function(gamma, rho) {
  preferences <- epstein_zin(gamma, 1 / check_number(gamma, "gamma", above = 0), rho)
  preferences$crra <- TRUE
  preferences
}

#' @export
format.hact_preferences <- function(x, ...) {
  paste(
    if (x$crra) "CRRA" else "Epstein-Zin", "utility:", format_values(x[c("gamma", "psi", "rho")])
  )
}

# The paper's V from the certainty equivalent.
value_from <- function(certainty_equivalent, gamma) {
  if (gamma == 1) log(certainty_equivalent) else certainty_equivalent^(1 - gamma) / (1 - gamma)
}
