#pragma once

#include <memory>

#include "core/dynamics/equation_roles.h"
#include "core/dynamics/path_market.h"

namespace hact {

// The steady state that a path of equations starts from.
struct EquationStart {
  Point unknowns;
  double assets;
  double asset_scale;
  Point forgiven;  // By equation: what rounding leaves of one that binds stocks
  bool bends;      // Whether a parameter of such an equation bends at time 0
};

// The user's equations at each date. States take the forward steps of the distribution, and other
// unknowns the backward steps of the value. A state is given at date 0, so its unknown there is
// where its derivative would take it in one step.
class EquationPath final : public PathMarket {
 public:
  // `dated` has a further date after the last: one step along the derivatives at time 0.
  EquationPath(std::unique_ptr<const Equations> dated, std::shared_ptr<const Equations> last,
               EquationRoles roles, EquationStart start, const TimeGrid& time_grid);

  Point units() const override { return dated_->units; }
  MeanList reads() const override;
  DatedTerms terms(const Series& unknowns) const override {
    return dated_->terms(levels(unknowns));
  }
  Series excess(const Series& unknowns, const DatedMeans& households) const override;
  Revaluation revaluation(const Series& unknowns) const override;
  MarketSlopes slopes(const Series& unknowns, const DatedMeans& households) const override;
  std::unique_ptr<Market> final_market() const override {
    return std::make_unique<EquationMarket>(last_);
  }
  Series first_guess(const Types& types, const Point& final_unknowns, const Means& final_means,
                     const Means& first) const override;
  void end_at(const Point& unknowns, const Means& households) override;

  Series levels(Series unknowns) const;
  // The equations themselves at each date, in the units of excess().
  Series misfits(const Series& unknowns, const DatedMeans& households) const;

 private:
  Situation situation(const Series& unknowns, const DatedMeans& households) const;
  void restart_stocks(Situation at, Series& residuals) const;
  void hold_rate(const Series& unknowns, Series& excess) const;
  void anchor_wealth(const DatedMeans& households, Series& excess) const;

  std::unique_ptr<const Equations> dated_;
  std::shared_ptr<const Equations> last_;
  EquationRoles roles_;
  EquationStart start_;
  int count_;
  Point final_unknowns_;
  double final_assets_;
};

}  // namespace hact
