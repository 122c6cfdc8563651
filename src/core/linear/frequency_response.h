#pragma once

#include <map>
#include <optional>
#include <utility>

#include "core/linear/linear_population.h"

namespace hact {

// Households' response to deviations that grow as exp(s t). It depends on the steady state alone,
// so it serves any equations whose unknowns move the same terms.
class FrequencyResponse {
 public:
  // The range of frequencies that it resolves, as multiples of the discount rate.
  static constexpr double kSlowest = 1e-3;
  static constexpr double kFastest = 1000.0;

  FrequencyResponse(const Population& steady, const MeanList& reads, double rate_unit,
                    const Poll& poll)
      : outline_(graded_grid(2.0 / (kFastest * rate_unit), 30.0 / rate_unit)),
        coarse_(coarser(steady, poll)),
        households_(coarse_ ? *coarse_ : steady, reads, outline_, kResolution, poll) {}

  // By change and mean. `changes` must be the same in every call, and `growth` follow from its
  // forward part.
  const ComplexRows& at(const std::vector<TermsChange>& changes, Growth growth) {
    ComplexRows& known = known_[{growth.forward.real(), growth.forward.imag()}];
    if (known.empty()) known = households_.transfer(changes, growth);
    return known;
  }

 private:
  // A rougher reduction makes up roots beside the axis.
  static constexpr Resolution kResolution{1e-7, 1e-4};

  // Fine grids magnify a reduction's error and slow its convergence. So this is the same steady
  // state on a few hundred nodes, if those give nearly the same assets.
  static std::optional<Population> coarser(const Population& steady, const Poll& poll);

  TimeGrid outline_;
  std::optional<Population> coarse_;
  LinearPopulation households_;
  std::map<std::pair<double, double>, ComplexRows> known_;
};

}  // namespace hact
