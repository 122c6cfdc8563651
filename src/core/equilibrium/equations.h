#pragma once

#include <memory>
#include <vector>

#include "core/equilibrium/market.h"

namespace hact {

// The arguments of equations at some dates. Levels and derivatives run by date and then by unknown.
struct Situation {
  std::vector<double> levels;
  std::vector<double> derivatives;
  std::vector<Means> households;
};

// A market as its user wrote it, with as many equations as unknowns.
class Equations {
 public:
  Equations() = default;
  Equations(const Equations&) = delete;
  Equations& operator=(const Equations&) = delete;
  virtual ~Equations() = default;

  // Both have a result for each date of their argument. Residuals run by date and then by equation.
  virtual std::vector<TermsByType> terms(const std::vector<double>& levels) const = 0;
  virtual std::vector<double> residuals(const Situation& situation) const = 0;
  // The factors that multiply the stocks, for these levels at time 0.
  virtual Revaluation revaluation(const Point& levels) const = 0;

  int size() const { return static_cast<int>(units.size()); }

  Point units;
  MeanList reads;
  std::vector<Point> guesses;
  std::vector<bool> is_state;
};

// Those equations in a steady state.
class EquationMarket final : public Market {
 public:
  explicit EquationMarket(std::shared_ptr<const Equations> equations)
      : equations_(std::move(equations)) {}

  MeanList reads() const override { return equations_->reads; }
  TermsByType terms(const Point& unknowns) const override { return equations_->terms(unknowns)[0]; }
  Point excess(const Point& unknowns, const Means& households) const override {
    return equations_->residuals({unknowns, Point(unknowns.size()), {households}});
  }
  Interval rates() const override { return {}; }
  std::vector<Point> own_guesses() const override { return equations_->guesses; }
  Point units() const override { return equations_->units; }

 private:
  std::shared_ptr<const Equations> equations_;
};

}  // namespace hact
