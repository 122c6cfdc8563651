#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "core/model/income.h"

namespace hact {

// Every number of the household's problem that a market can set or a path can move.
struct Terms {
  double r = 0.0;  // Prices are before tax.
  double w = 0.0;
  double transfer = 0.0;
  double labor_tax = 0.0;
  double capital_tax = 0.0;
  double progressivity = 0.0;

  double rho = 0.0;
  double mortality = 0.0;
  double borrowing_premium = 0.0;
  double premium = 0.0;
  double volatility = 0.0;
  double leverage = 0.0;
  double frisch = 0.0;
  double disutility = 0.0;
  double consumption_share = 0.0;
  double linear = 0.0;  // These five are those of the illiquid asset.
  double convex = 0.0;
  double curvature = 0.0;
  double floor = 0.0;
  double contribution = 0.0;
  double pension = 0.0;
  double bequest = 0.0;
  double bequest_shift = 0.0;
  double limit_shift = 0.0;  // The borrowing limit, and every node, lies this much higher.

  // These two follow from the paths of the others, and are zero in a steady state.
  double limit_speed = 0.0;
  double inverse_annuity = 0.0;

  // In a life cycle these go with age. Before an age is set, `mortality` is one over the length of
  // life, so that discount() gives the scale of time.
  double age = 0.0;
  double profile = 1.0;  // Multiplies the level in work, and is zero in retirement
  bool retired = false;

  std::vector<double> other;      // The parameters of other income
  std::vector<double> arguments;  // The aggregates that the user's own means read
  std::shared_ptr<const Income> income;

  double discount() const { return rho + mortality; }
  // The aggregator's weight on the present.
  double weight() const { return inverse_annuity > 0.0 ? inverse_annuity : discount(); }
  double net_premium() const { return (1.0 - capital_tax) * premium; }

  // Earnings after tax for one unit of hours.
  double pay(double level) const {
    if (progressivity == 0.0) return (1.0 - labor_tax) * w * level * profile;
    return (1.0 - labor_tax) * std::pow(w * level * profile, 1.0 - progressivity);
  }
  double pension_at(double level) const { return retired ? pension * w * level : 0.0; }
};

struct NamedTerm {
  const char* name;
  double Terms::*number;
};

inline constexpr NamedTerm kNamedTerms[] = {{"r", &Terms::r},
                                            {"w", &Terms::w},
                                            {"transfer", &Terms::transfer},
                                            {"labor_tax", &Terms::labor_tax},
                                            {"capital_tax", &Terms::capital_tax},
                                            {"progressivity", &Terms::progressivity},
                                            {"rho", &Terms::rho},
                                            {"mortality", &Terms::mortality},
                                            {"borrowing_premium", &Terms::borrowing_premium},
                                            {"premium", &Terms::premium},
                                            {"volatility", &Terms::volatility},
                                            {"leverage", &Terms::leverage},
                                            {"frisch", &Terms::frisch},
                                            {"disutility", &Terms::disutility},
                                            {"consumption_share", &Terms::consumption_share},
                                            {"linear", &Terms::linear},
                                            {"convex", &Terms::convex},
                                            {"curvature", &Terms::curvature},
                                            {"floor", &Terms::floor},
                                            {"contribution", &Terms::contribution},
                                            {"pension", &Terms::pension},
                                            {"bequest", &Terms::bequest},
                                            {"bequest_shift", &Terms::bequest_shift},
                                            {"limit_shift", &Terms::limit_shift},
                                            {"limit_speed", &Terms::limit_speed},
                                            {"inverse_annuity", &Terms::inverse_annuity}};

// All numbers of the terms in one vector: the named ones, then those of other income, the
// arguments, the levels and the rates. Changes of terms are differences of such vectors.
std::vector<double> flatten(const Terms& terms);
Terms unflatten(const std::vector<double>& numbers, const Terms& like);
int place_of(double Terms::*number);

}  // namespace hact
