#include "core/model/income.h"

#include <algorithm>
#include <utility>

namespace hact {

Income::Income(std::vector<double> income_levels, Square switching_rates)
    : levels(std::move(income_levels)),
      generator(std::move(switching_rates)),
      shares(stationary_shares(generator)),
      lowest(*std::min_element(levels.begin(), levels.end())),
      highest(*std::max_element(levels.begin(), levels.end())) {
  for (int j = 0; j < states(); ++j) {
    mean += shares[j] * levels[j];
    for (int k = j + 1; k < states(); ++k) {
      if (generator(j, k) != 0.0 || generator(k, j) != 0.0) {
        links.push_back({j, k, generator(j, k), generator(k, j)});
      }
    }
  }
}

double Income::exit_rate(int state) const {
  double rate = 0.0;
  for (int to = 0; to < states(); ++to) rate += to == state ? 0.0 : generator(state, to);
  return rate;
}

}  // namespace hact
