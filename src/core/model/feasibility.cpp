#include "core/model/feasibility.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/math/block_solver.h"
#include "core/math/box_cox.h"
#include "core/model/illiquid.h"
#include "core/model/tail.h"
#include "core/model/terms_by_age.h"

namespace hact {
namespace {

constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();

// The size of the flows that cancel at the limit.
double gross_flows(const Model& model, const Terms& terms, double pay) {
  const double limit = model.wealth.front() + terms.limit_shift;
  return std::abs(model.net_return(terms) * limit) + pay + std::abs(terms.transfer);
}

// A household with no income at the limit runs its wealth down without ever getting there. Its
// certainty equivalent is positive above the limit if, counting the chance of a better state, it
// consumes a positive share of that wealth.
bool bears_zero_income(const Model& model, const Terms& terms, int state) {
  const Preferences& preferences = model.preferences;
  const double exit = terms.income->exit_rate(state);
  if (preferences.psi >= 1.0 || (preferences.gamma <= 1.0 && exit > 0.0)) return true;
  const double rescue = exit > 0.0 ? exit / (preferences.gamma - 1.0) : 0.0;
  const double rate = model.net_return(terms) + rescue;
  return preferences.psi * terms.discount() + (1.0 - preferences.psi) * rate > 0.0;
}

struct Shortfall {
  const char* cause;
  double cash;
  double pay;
};

std::optional<Shortfall> shortfall(const Model& model, const Terms& terms, double margin) {
  const double net_wage = (1.0 - terms.labor_tax) * terms.w;
  if (!std::isfinite(terms.r + net_wage + terms.transfer) || net_wage < 0.0 || terms.w < 0.0) {
    return Shortfall{"negative_wage", 0.0, 0.0};
  }
  if (model.parts.life) {
    // Without flows that can be negative, the limit never rises above zero.
    const bool is_safe = terms.transfer >= 0.0 && !model.parts.other_income;
    if (terms.w == 0.0 && terms.transfer <= 0.0) return Shortfall{"negative_wage", 0.0, 0.0};
    if (is_safe || allows_birth(model, terms_by_age(model, terms))) return std::nullopt;
    return Shortfall{"born_too_poor", 0.0, 0.0};
  }
  if (terms.contribution != 0.0) {
    // Contributions are not there to service debt.
    Terms liquid = terms;
    liquid.labor_tax = 1.0 - (1.0 - terms.labor_tax) * (1.0 - terms.contribution);
    liquid.contribution = 0.0;
    return shortfall(model, liquid, margin);
  }
  const Nodes limit{model.wealth.front()};
  Budget budget(model, limit);
  budget.fill(model, limit, terms);
  const std::vector<double> resources = resources_at_limit(model, terms, budget);
  const int poorest =
      static_cast<int>(std::min_element(resources.begin(), resources.end()) - resources.begin());
  const double least = resources[poorest], pay = budget.pay[poorest];
  if (least != 0.0) {
    if (least > margin * gross_flows(model, terms, pay)) return std::nullopt;
    const bool works = model.parts.hours != Hours::kFixed && pay > 0.0;
    return Shortfall{works ? "hours_fall_short" : "beyond_natural_limit", least, pay};
  }
  for (int j = 0; j < model.states(); ++j) {
    if (resources[j] == 0.0 && !bears_zero_income(model, terms, j)) {
      return Shortfall{"zero_income", 0.0, pay};
    }
  }
  return std::nullopt;
}

void require_bounded_assets(const Model& model, const Terms& terms) {
  const double fastest = AdjustmentCost(terms).fastest_withdrawal();
  const double yield = model.illiquid_return(terms);
  const Failure::Numbers numbers{
      {"r", terms.r}, {"yield", yield}, {"fastest", fastest}, {"discount", terms.discount()}};
  if (yield - terms.mortality >= fastest && yield > 0.0)
    throw Failure("withdrawals_too_slow", numbers);
  if (!illiquid_settles(model, terms)) throw Failure("illiquid_grows", numbers);
  if (!Tail(model, terms).has_moment(1.0)) throw Failure("liquid_grows", numbers);
}

}  // namespace

std::vector<double> resources_at_limit(const Model& model, const Terms& terms,
                                       const Budget& budget) {
  std::vector<double> resources(model.states());
  for (int j = 0; j < model.states(); ++j) {
    const double pay = budget.pay[j];
    double most = budget.cash(0, j);
    if (model.parts.hours == Hours::kLeisure) most += pay;
    if (model.parts.hours == Hours::kGhh) {
      const Effort effort(terms, pay);
      most += effort.earnings - effort.cost;
    }
    resources[j] = std::abs(most) <= kRounding * gross_flows(model, terms, pay) ? 0.0 : most;
    if (model.parts.hours == Hours::kSeparable && pay > 0.0) {
      resources[j] = std::numeric_limits<double>::infinity();
    }
  }
  return resources;
}

std::optional<std::vector<double>> destitution_gaps(const Model& model, const Terms& terms,
                                                    const std::vector<double>& resources) {
  const int states = model.states();
  std::vector<double> gaps(states, 0.0);
  if (*std::min_element(resources.begin(), resources.end()) > 0.0) return gaps;
  const double a = model.preferences.risk_power(), e = model.preferences.time_power();
  if (e <= 0.0) return std::nullopt;

  // With zero consumption the equation is linear in B(a, gap). Other states' rows just say 0.
  const auto destitute = [&](int j) { return resources[j] <= 0.0; };
  JumpSystem system(1, states, terms.income->links);
  int row = 0;
  for (const Link& link : system.links) {
    system.switching(0, row++) = destitute(link.first) ? link.rate : 0.0;
    system.switching(0, row++) = destitute(link.second) ? link.rate_back : 0.0;
  }
  Field transformed(1, states);
  bool can_recover = false;
  for (int j = 0; j < states; ++j) {
    system.slack(0, j) = destitute(j) ? terms.weight() * a / e : 1.0;
    transformed(0, j) = destitute(j) ? -terms.weight() / e : 0.0;
    can_recover = can_recover || (!destitute(j) && terms.income->shares[j] > 0.0);
  }
  if (!can_recover) return std::nullopt;
  BlockSolver solver(1, states);
  solver.factor(system);
  solver.solve(transformed);
  for (int j = 0; j < states; ++j) {
    gaps[j] = box_cox_inverse(a, transformed(0, j));
    if (!std::isfinite(gaps[j]) || gaps[j] > 0.0) return std::nullopt;
  }
  return gaps;
}

bool is_feasible(const Model& model, const Terms& terms, double margin) {
  return !shortfall(model, terms, margin);
}

std::optional<Failure> obstacle(const Model& model, const Terms& terms, double margin) {
  const std::optional<Shortfall> found = shortfall(model, terms, margin);
  if (!found) return std::nullopt;
  return Failure(terms.limit_speed > 0.0 && found->cash < 0.0 ? "limit_too_fast" : found->cause,
                 {{"r", (1.0 - terms.capital_tax) * terms.r},
                  {"w", (1.0 - terms.labor_tax) * terms.w},
                  {"lower", model.wealth.front() + terms.limit_shift},
                  {"speed", terms.limit_speed},
                  {"income", found->pay + terms.transfer},
                  {"cash", found->cash}});
}

void require_well_posed(const Model& model, const Terms& terms) {
  if (auto failure = obstacle(model, terms)) throw Failure(*failure);
  if (model.parts.illiquid) require_bounded_assets(model, terms);
  if (model.parts.life || Tail(model, terms).has_finite_value()) return;
  const double psi = model.preferences.psi, r = (1.0 - terms.capital_tax) * terms.r;
  if (model.parts.open_top() || model.parts.hours == Hours::kLeisure) {
    throw Failure("infinite_value_with_parts", {{"r", r}, {"psi", psi}});
  }
  throw Failure("infinite_value", {{"r", r}, {"highest", psi * terms.rho / (psi - 1.0)}});
}

}  // namespace hact
