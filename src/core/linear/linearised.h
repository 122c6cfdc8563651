#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/distribution/group.h"
#include "core/distribution/own_means.h"
#include "core/math/null_space.h"
#include "core/paths/dated_terms.h"

namespace hact {

// What a unit change of the terms does at one date, before the value or the mass has moved.
struct News {
  Series value_source;  // The change of the HJB equation's residual
  Series flow;          // Of the net flow of mass into each node
  Means means{};
};

// One type around its steady state. With A and G the operators of the two equations, changes obey
//   -value' = -A value + news.value_source,
//   mass' = -G^T mass + flow(value) + news.flow.
// All derivatives come from differencing the scheme itself, so no part or parameter needs code
// here. Vectors run by row and then by node.
class Linearised {
 public:
  Linearised(const Linearised&) = delete;
  Linearised& operator=(const Linearised&) = delete;
  virtual ~Linearised() = default;

  // Solves that iterate are exact enough for a reduction to this `tolerance`.
  static std::unique_ptr<Linearised> around(const AgelessGroup& steady, const MeanList& outputs,
                                            const Poll& poll, double tolerance = 0.0);

  virtual const Model& model() const = 0;
  int size() const { return model().nodes() * model().rows(); }
  const Terms& terms() const { return behaviour_.terms; }

  // The size of each of the flattened terms against which a change of it is small.
  Series term_scales() const;
  News news(const Series& change_of_terms);

  // The same for a unit rise in the factor that multiplies one of kStocks; its `flow` comes at
  // once.
  News revaluation(std::size_t stock) const;

  // Writes the flow that a change of the value causes, and returns what it does to the means.
  virtual Means respond_to_value(const double* change, double* flow) = 0;

  // What `output` averages, less its mean.
  Series outcome(Mean output) const;

  // Where errors in changes of the value, and in expectations, matter.
  Series value_weights() const { return weights(1.0); }
  Series expectation_weights() const { return weights(-1.0); }

  // These overwrite x with (shift + A)^-1 x and (shift + G)^-1 x.
  virtual void set_shifts(const Series& shifts) = 0;
  virtual void solve_value(int shift, double* x) = 0;
  virtual void solve_expectation(int shift, double* x) = 0;

 protected:
  // The relative step of central differences.
  static constexpr double kStep = 1e-5;

  explicit Linearised(MeanList outputs) : outputs_(std::move(outputs)) {}

  // With the steady value and mass under other terms: records the behaviour, adds the net flow of
  // mass, and returns the residual of the HJB equation.
  virtual const Field& face(const Terms& other, Behaviour& behaviour, Field& flow) = 0;

  // The table that an output averages, or for one of the user's own means its part that is linear
  // in households' choices. That needs linearise_own_means() first.
  Field choice_table(const Behaviour& behaviour, Mean output) const;
  void linearise_own_means();

  static void unpack(const double* x, Field& field);
  static void pack(const Field& field, double* x);

  Behaviour behaviour_;
  Field mass_;
  MeanList outputs_;

 private:
  Series weights(double power_of_wealth) const;
  Series flat(const Field& field) const;
  void require_smooth(const Means& beside) const;

  // By own mean: the derivative of its table in each choice that it reads.
  std::map<Mean, std::vector<std::pair<OwnMeans::Choice, Field>>> own_derivatives_;
  std::map<Mean, Sum> own_levels_;
};

}  // namespace hact
