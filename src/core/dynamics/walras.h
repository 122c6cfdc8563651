#pragma once

#include <vector>

#include "core/dynamics/local_market.h"

namespace hact {

// Walras's law. Where equations clear the goods market in place of an asset market, households'
// budgets imply Z' = rate * Z + the gap in goods, for Z = their wealth less the assets that exist.
// No equation says that Z is zero, so errors would grow in it at that rate.
struct WalrasMode {
  int row;         // The goods market
  Series weights;  // By equation. To first order, their weighted sum is Z' - rate * Z.
  double rate;
  Series wealth;   // By variable: its coefficient in Z
  double size;     // Of the largest term of Z
  bool is_driven;  // Whether a parameter that moves adds to Z', as spending that nobody pays does

  // Other sums that grow at the same rate and hold no budget, such as the value of a firm less q
  // times its capital. They are zero on any bounded path, so any of them may be added to Z.
  struct Bubble {
    Series weights;
    Series wealth;
  };
  std::vector<Bubble> bubbles;
};

// In the language of control theory, these are the modes of the equations and budgets together that
// neither the unknowns nor households' choices can steer. The Hautus test finds them.
std::vector<WalrasMode> find_walras_modes(const LocalMarket& market);

// After its weights have changed, finds the goods market again and gives that a weight of 1.
void rebase(WalrasMode& mode, const LocalMarket& market, const std::vector<WalrasMode>& others);

}  // namespace hact
