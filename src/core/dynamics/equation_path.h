#pragma once

#include <map>
#include <vector>

#include "core/dynamics/structure.h"

namespace hact {

// The derivatives of the conditions of a path.
struct PathJacobian {
  struct Entry {
    int condition;
    int date;
    int of;  // An unknown, or a mean
    double value;
  };

  std::vector<Entry> by_unknown;
  std::vector<Entry> by_mean;
};

// What the paths of parameters are like.
struct Roughness {
  bool bends = false;  // Whether that of a stock is curved at time 0
};

// What cannot jump, at time 0 and before any revaluation.
struct FirstStocks {
  Means of_households{};
  std::map<int, double> of_states;  // By variable. Others start in the steady state.
};

// A market's equations at all dates, whether they are linearised or not. Unknowns and conditions
// run by date and then by unknown or equation, and conditions are relative to their typical sizes.
//
// States take the forward steps of the distribution, and other unknowns the backward steps of the
// value. A state is given at date 0, so its unknown there is where its derivative would take it in
// one step.
class EquationPath {
 public:
  // All must outlive this.
  EquationPath(const Equations& market, const Structure& parts, const Scales& typical,
               const TimeGrid& time_grid, Roughness roughness);

  // `parameters` has a path for each that moves. Fails if something would jump that cannot.
  void start(const Table& parameters, const FirstStocks& first);

  // All inputs of the equations that remain, by date.
  Table inputs(const Series& unknowns, const DatedMeans& households) const;
  // What households face by date, and then the revaluation, of which only date 0 counts.
  Table faced(const Series& unknowns) const;
  Revaluation revaluation(const Table& faced) const;

  // Also writes each WalrasMode's target for Z to the place of `households` that target() names.
  Series excess(const Series& unknowns, DatedMeans& households) const;
  PathJacobian jacobian(const Series& unknowns, const DatedMeans& households) const;

  double first_level(int variable) const { return first_[variable]; }
  static Mean target(std::size_t mode) { return static_cast<Mean>(kMeanPlaces - 1 - mode); }
  // Households' means, but with each stock at the value of the priced assets that exist.
  DatedMeans backed_stocks(const Series& unknowns, DatedMeans households) const;
  double wealth_gap(const WalrasMode& mode, const Table& inputs, int date) const;
  // Whether a date lies within a spike in the rate.
  bool is_held(int date) const { return !structure.spikes.empty() && grid.follows_jump(date); }

  const Equations& equations;
  const Structure& structure;
  const Scales& scales;
  const TimeGrid& grid;

 private:
  // A derivative is the sum of these weights times the level at their date less that at its own.
  // Date -1 stands for a state's unknown at date 0.
  using Stencil = std::array<std::pair<int, double>, 2>;
  struct Term {
    int input;  // Or in rate_conditions(), a faced input
    int date;
    double weight;
  };
  // A condition that is a sum of terms and a `share` of its equation, in place of that equation.
  struct Replacement {
    int condition;
    double share;
    std::vector<Term> terms;
  };

  bool restarts(int date) const { return date == 0 || grid.follows_jump(date); }
  Stencil stencil(int variable, int date) const;
  Stencil forward_stencil(int date) const;
  double level(const Series& unknowns, int u, int date) const;
  double weight(int row, int date) const;
  void require_continuity(const Series& first) const;
  std::vector<Replacement> derivative_conditions(const Table& inputs) const;
  std::vector<Replacement> rate_conditions() const;
  void add_derivative(int variable, int date, double share, std::vector<Term>& terms) const;
  double leaning(const WalrasMode& mode, int date) const;
  Series wealth_target(const WalrasMode& mode, const Table& inputs, const Table& residuals) const;

  int count_;
  Roughness roughness_;
  int rate_ = 0;  // The place of r among the faced inputs
  Table givens_;
  Series first_;            // By variable: its level at date 0, if that is given
  Series derivative_size_;  // By equation
  std::vector<int> place_;  // By variable: among the unknowns, or -1
};

}  // namespace hact
