#pragma once

#include "core/distribution/group.h"
#include "core/distribution/motion.h"
#include "core/hjb/household.h"

namespace hact {

// Households whose problem does not depend on age: they live for ever, or die at a constant rate.
class Dynasties final : public AgelessGroup {
 public:
  explicit Dynasties(Model model) : Dynasties(Household(std::move(model)), false) {}
  Dynasties(Household one, bool is_solved);

  const Model& model() const override { return household.model(); }
  void solve(const Terms& terms, const Control& control, double stride) override;
  void verify(double tolerance) const override;
  void start_from(const Group& other) override;
  void start_at(const Field& level, const Field& weights) override;
  void adopt_head(const Group& head) override;
  void keep_previous_mass() override { std::swap(previous_mass_, kept_mass_); }
  void mix_with_kept_mass(double share) override;

  // Finds the stationary distribution under the household's current policy.
  void settle();

  Household household;
  Motion motion;

 private:
  void carry_on(double stride);

  Value earlier_;
  Field previous_mass_;
  Field kept_mass_;
  bool has_start_;
};

}  // namespace hact
