#pragma once

#include "core/distribution/group.h"
#include "core/distribution/motion.h"
#include "core/hjb/life_course.h"

namespace hact {

// Households of a life cycle, at every age.
class Cohorts final : public Group {
 public:
  explicit Cohorts(const Model& model) : course(model) {}

  const Model& model() const override { return course.model(); }
  void solve(const Terms& terms, const Control& control, double stride) override;
  Means means(const MeanList& wanted) const override;
  double wealth_reached(double tail) const override;
  double held_back() const override;
  // Each step has been checked as it was taken.
  void verify(double /*tolerance*/) const override {}
  void start_from(const Group& other) override;

  // The population's means, from each cohort's.
  Means pool(const std::vector<Means>& by_age) const;

  Series held_back_by_age() const;

  // The two halves of solve().
  void choose(const Terms& terms, const Control& control);
  void follow_from_birth(const Poll& poll);

  LifeCourse course;
  std::vector<Behaviour> behaviour;
  std::vector<Field> mass;  // Signed weights, which sum to 1 at each age
};

}  // namespace hact
