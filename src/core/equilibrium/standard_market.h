#pragma once

#include <optional>

#include "core/equilibrium/market.h"

namespace hact {

struct Firm {
  double tfp;
  double alpha;
  double delta;
  std::optional<double> labor = {};  // Fixes its labour; else it employs what households supply.
};

// The budget's condition is a stock, like the others: the surplus of this share of the time over
// which households discount.
inline constexpr double kSurplusTime = 0.05;

// The instrument that adjusts to balance the budget.
enum class Balance { kNone, kTransfer, kLaborTax, kCapitalTax, kSpending };

struct Government {
  double labor_tax = 0.0;
  double capital_tax = 0.0;
  double transfer = 0.0;
  double spending = 0.0;
  double debt = 0.0;
  Balance balance = Balance::kNone;
  double progressivity = 0.0;
  bool covers_parts = true;  // Whether it pays other income and takes estates
};

// Everything that follows from the unknowns and from households' means.
struct Prices {
  double r = 0.0;
  double premium = 0.0;
  double wage = 0.0;
  double capital = 0.0;
  double output = 0.0;
  double surplus = 0.0;  // Of the budget
  Government government;
};

// Aiyagari's market if it has a firm, else Huggett's. Its unknowns are r; then the premium, if the
// firm's capital is a risky or illiquid asset; then the balancing instrument, if households'
// choices bear on the budget.
class StandardMarket final : public Market {
 public:
  // `types` must outlive the market. `own` has their parameters.
  StandardMarket(const Types& types, TermsByType own);

  MeanList reads() const override;
  TermsByType terms(const Point& unknowns) const override;
  Point excess(const Point& unknowns, const Means& households) const override;
  Interval rates() const override;
  std::vector<Point> guesses(double r) const override;
  bool prices_illiquid() const override { return firm && has_illiquid_; }
  Point units() const override;

  Prices quote(const Point& unknowns, Means households) const;
  bool prices_risk() const { return firm && (has_risky_ || has_illiquid_); }
  bool has_illiquid() const { return has_illiquid_; }
  bool solves_budget() const;

  std::optional<Firm> firm;
  std::optional<double> wage;  // Fixes the wage; with no firm it defaults to 1.
  double bonds = 0.0;
  Government government;
  bool labor_moves = false;  // Whether households' labour can differ from their mean level

 private:
  Prices prices(const Point& unknowns) const;
  Prices offer(const Point& unknowns) const;
  double first_premium() const;
  double surplus(const Prices& quote, const Means& households) const;
  void balance(Prices& quote, const Means& households) const;
  Means expected_means(const Prices& quote) const;

  const Types* types_;
  TermsByType own_;
  double mean_level_ = 0.0;
  bool has_risky_ = false;
  bool has_illiquid_ = false;
  bool has_parts_in_budget_ = false;
  bool is_plain_ = true;
  double longest_life_ = 0.0;  // Of those that are finite
};

}  // namespace hact
