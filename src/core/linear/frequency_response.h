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

  // A rough reduction can make up roots beside the axis, which one that `is_exact` does not.
  FrequencyResponse(const Population& steady, const MeanList& reads, double rate_unit,
                    bool is_exact, const Poll& poll)
      : outline_(graded_grid(2.0 / (kFastest * rate_unit), 30.0 / rate_unit)),
        households_(steady, reads, outline_, resolution_for(steady, is_exact), poll) {}

  // By change and mean. `changes` must be the same in every call, and `growth` follow from its
  // forward part.
  const ComplexRows& at(const std::vector<TermsChange>& changes, Growth growth) {
    ComplexRows& known = known_[{growth.forward.real(), growth.forward.imag()}];
    if (known.empty()) known = households_.transfer(changes, growth);
    return known;
  }

 private:
  // Fine grids magnify a reduction's error and slow its convergence, so both keep few nodes.
  static Resolution resolution_for(const Population& steady, bool is_exact) {
    constexpr double kRough = 1e-3, kInCycles = 1e-4, kInMeans = 0.01, kInTwoAssets = 0.05;
    if (!is_exact)
      return {kRough, std::nullopt, kAnyStride,
              has_illiquid(steady.types()) ? kInTwoAssets : kInMeans, true};
    return {exact_resolution(steady).in_steps,
            has_illiquid(steady.types()) ? std::nullopt : std::optional(kInCycles), kAnyStride,
            kInMeans};
  }

  TimeGrid outline_;
  LinearPopulation households_;
  std::map<std::pair<double, double>, ComplexRows> known_;
};

}  // namespace hact
