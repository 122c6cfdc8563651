#include "core/model/budget.h"

#include <algorithm>
#include <cmath>

#include "core/math/root.h"

namespace hact {

Budget::Budget(const Model& model, const Nodes& wealth)
    : cash(static_cast<int>(wealth.size()), model.states()), pay(model.states()) {
  if (model.parts.other_income) other_income = cash;
}

void Budget::fill(const Model& model, const Nodes& wealth, const Terms& terms) {
  const int nodes = cash.nodes();
  const double r = model.net_return(terms), shift = terms.limit_shift;
  if (model.parts.other_income) model.parts.other_income(terms, wealth, other_income);
  for (int j = 0; j < cash.rows(); ++j) {
    pay[j] = terms.pay(terms.income->levels[j]);
    const double earnings = model.parts.hours == Hours::kFixed ? pay[j] : 0.0;
    const double income = earnings + terms.pension_at(terms.income->levels[j]) + terms.transfer +
                          (r * shift - terms.limit_speed);
    double* row = cash.row(j);
    for (int i = 0; i < nodes; ++i) row[i] = r * wealth[i] + income;
    for (int i = 0; terms.borrowing_premium != 0.0 && i < nodes && wealth[i] + shift < 0.0; ++i) {
      row[i] += terms.borrowing_premium * (wealth[i] + shift);
    }
    for (int i = 0; i < other_income.nodes(); ++i) row[i] += other_income(i, j);
  }
}

Effort::Effort(const Terms& terms, double pay) {
  if (!(pay > 0.0)) return;
  const double curvature = 1.0 - terms.progressivity, convexity = 1.0 + 1.0 / terms.frisch;
  hours = std::pow(curvature * pay / terms.disutility, 1.0 / (convexity - curvature));
  earnings = pay * std::pow(hours, curvature);
  cost = curvature * earnings / convexity;
}

double hours_at_zero_saving(const Model& model, const Terms& terms, double pay, double cash) {
  if (model.parts.hours == Hours::kFixed) return 1.0;
  if (!(pay > 0.0)) return 0.0;
  if (model.parts.hours == Hours::kGhh) return Effort(terms, pay).hours;
  const double curvature = 1.0 - terms.progressivity, share = terms.consumption_share;
  if (model.parts.hours == Hours::kLeisure && curvature == 1.0) {
    return std::clamp(share - (1.0 - share) * cash / pay, 0.0, 1.0);
  }

  // What the household consumes, less the consumption at which it would choose these hours.
  const auto surplus = [&](double log_hours) {
    const double hours = std::exp(log_hours), earnings = pay * std::exp(curvature * log_hours);
    const double marginal_pay = curvature * earnings / hours;
    if (model.parts.hours == Hours::kLeisure) {
      return cash + earnings - share / (1.0 - share) * marginal_pay * std::max(1.0 - hours, 0.0);
    }
    const double log_wanted = std::log(marginal_pay / terms.disutility) - log_hours / terms.frisch;
    return cash + earnings - std::exp(std::min(model.preferences.psi * log_wanted, 600.0));
  };
  return std::exp(rising_root(surplus, -0.5, 200.0));
}

double typical_income(const Model& model, const Terms& terms, double level) {
  const double pay = terms.pay(level);
  if (model.parts.hours == Hours::kFixed) return std::abs(pay + terms.transfer);
  const double hours = hours_at_zero_saving(model, terms, pay, 0.0);
  return pay * std::pow(hours, 1.0 - terms.progressivity) + std::max(terms.transfer, 0.0);
}

double income_scale(const Model& model, const Terms& terms) {
  return std::max(typical_income(model, terms, terms.income->mean),
                  terms.discount() * std::abs(model.wealth.front()));
}

}  // namespace hact
