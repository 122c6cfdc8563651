#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "core/linear/linearised.h"
#include "core/linear/resolution.h"
#include "core/math/reduced_operator.h"

namespace hact {

// One type's linear dynamics on a few dozen coordinates. Each direction in which its terms change
// has a reduced operator for the value, and each output one for its expectation.
class ReducedType {
 public:
  // How a direction bears on an output.
  struct Coupling {
    Field flow_by_value;  // A row for each coordinate of the expectation
    Series flow_by_news;
    Series mean_by_value;
    double mean_by_news = 0.0;
  };

  struct Direction {
    Series unit;  // Flattened terms over their scales; the directions are orthonormal.
    std::unique_ptr<ReducedOperator> value;
    std::vector<Coupling> couplings;  // By output
  };

  // The operators resolve responses on `grid`, which must outlive this.
  ReducedType(const AgelessGroup& steady, const MeanList& outputs, const TimeGrid& grid,
              Resolution resolution, Poll poll);

  // By direction, its coefficient in each of `changes` of the flattened terms. Directions are added
  // as they are needed.
  std::vector<Series> coefficients(std::vector<Series> changes);

  // What a unit rise in the factor that multiplies a stock does to the outputs at each date.
  DatedMeans respond_to_revaluation(const TimeGrid& grid, std::size_t stock) const;

  const Terms& terms() const { return linearised_->terms(); }
  double share() const { return linearised_->model().share; }

  std::vector<Direction> directions;
  std::vector<std::unique_ptr<ReducedOperator>> expectations;  // By output

 private:
  void add_direction(const Series& unit);
  std::unique_ptr<ReducedOperator> reduce(const Series& from, const Series& weights,
                                          const ReducedOperator::Resolvent& resolvent,
                                          int dimension) const;

  std::unique_ptr<Linearised> linearised_;
  MeanList outputs_;
  const TimeGrid& grid_;
  Series shifts_;
  Series scales_;
  Resolution resolution_;
  Poll poll_;
};

}  // namespace hact
