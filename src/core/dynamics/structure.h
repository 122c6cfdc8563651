#pragma once

// The parts that a market's equations play in time. They follow from which variables can jump and
// from which derivatives cancel, so no name, unit or arrangement of the equations changes them.

#include <vector>

#include "core/dynamics/drifts.h"
#include "core/dynamics/walras.h"

namespace hact {

// A combination of equations in which only things that cannot jump are left, such as "assets equal
// debt". At time 0 it holds already or never, so its derivative has to take its place there. This
// is the index reduction of differential-algebraic equations.
struct StockConstraint {
  int row;
  Series weights;  // By equation
  // Whether its derivative is known, which it is not for a part of households' wealth.
  bool has_derivative;
  bool has_price;  // Whether it holds an unknown that can jump and that takes backward steps

  // A price takes backward steps and wealth forward ones, so their derivatives differ by the steps'
  // error. To keep them exactly equal turns that error into a flow of goods, which is large where a
  // path breaks and can feed on itself over long steps. Baumgarte's method asks instead that the
  // derivative of their gap pull it back.
  bool is_relaxed() const { return has_price && has_derivative; }
};

// The rate of that pull, times the discount rate. It is about that at which the goods market leans
// against the same gap, so the path is the same whichever market is written.
inline constexpr double kConstraintPull = 2.0;

// A sum of stocks and parameters whose jump at time 0 no unknown can make up for.
struct Continuity {
  int row;
  Series weights;  // By variable
  double size;
};

// An asset market that only a spike in a return can clear after a jump, as a pure bond market is:
// nothing else moves at once to make households hold more.
struct Spike {
  int row;
  int faced;  // The place of r, or else of the premium, among the faced inputs
};

struct Structure {
  Structure() = default;
  explicit Structure(const LocalMarket& market);

  bool is_drifting(int variable) const;

  bool clears_bonds = false;  // Whether r has a spike
  std::vector<StockConstraint> constraints;
  std::vector<WalrasMode> modes;
  std::vector<Drift> drifts;
  std::vector<Continuity> continuities;
  // Sums of households' wealth and the assets that exist, by variable, which must start at zero.
  std::vector<Series> ties;

  std::vector<Spike> spikes;
  // Whether a foreseen jump can call for a flow of infinite size: a spike, or the derivative of
  // something that jumps.
  bool has_impulses = false;
  // Whether jumps are spread over ramps for that. A bond market alone takes its spike exactly.
  bool needs_ramps = false;
  bool has_prices = false;  // Whether any constraint or mode holds an unknown that can jump

  // By variable: whether a derivative of it matters, so that a kink in its path acts as a jump.
  std::vector<bool> is_stock;
  // Unknowns that were not declared to be states and are part of the assets that exist, though no
  // revaluation makes households' wealth jump with them.
  std::vector<int> unrevalued;
  bool breaks_walras = false;  // Whether they are so in a WalrasMode

  // By mean that is read: its rate of change per unit of each stock's, and of each variable's.
  std::vector<Revaluation> mean_by_saving;
  std::vector<Series> mean_by_variable;
};

}  // namespace hact
