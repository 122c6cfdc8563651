#include "core/model/life_cycle.h"

#include <utility>

namespace hact {
namespace {

std::vector<double> with_last_moment(std::vector<double> ages) {
  ages.push_back(ages.back() + 0.01 * (ages.back() - ages[ages.size() - 2]));
  return ages;
}

}  // namespace

LifeCycle::LifeCycle(const std::vector<double>& ages, std::vector<double> profile_by_age,
                     std::vector<double> mortality_by_age, std::vector<bool> retired_by_age,
                     std::vector<bool> mild_by_age)
    : grid(with_last_moment(ages)),
      profile(std::move(profile_by_age)),
      mortality(std::move(mortality_by_age)),
      retired(std::move(retired_by_age)),
      precedes_mild_jump(std::move(mild_by_age)) {
  precedes_mild_jump.resize(size());
  double passing = 1.0, people = 0.0;
  for (int k = 0; k < size(); ++k) {
    entering.push_back(passing);
    const double hazard = width(k) * mortality[k];
    survival.push_back(starts(k) ? passing
                                 : (passing + overshoot(k) * survival[k - 1]) /
                                       (1.0 + overshoot(k) + hazard));
    passing -= hazard * survival[k];
    people += width(k) * survival[k];
  }
  entering.push_back(passing);
  for (int k = 0; k < size(); ++k) {
    shares.push_back(width(k) * survival[k] / people);
    (retired[k] ? retired_share : mean_profile) += shares[k] * (retired[k] ? 1.0 : profile[k]);
  }
  last_deaths = survival.back() / people;
}

double LifeCycle::width(int k) const {
  return 0.5 * ((starts(k) ? 0.0 : grid.step(k - 1)) + (ends(k) ? 0.0 : grid.step(k)));
}

}  // namespace hact
