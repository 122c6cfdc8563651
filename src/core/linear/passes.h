#pragma once

// The ways from a reduced type to the responses of its outputs.

#include "core/linear/reduced_type.h"
#include "core/math/complex_system.h"

namespace hact {

// The coefficients of one direction, with a row for each date and a column for each experiment.
struct DirectionPath {
  std::size_t direction;
  Field inputs;
};

// Adds the type's share of each of these outputs' responses to its field in `results`, in the
// columns from `first_column` on.
void add_passes(const ReducedType& type, const TimeGrid& grid,
                const std::vector<DirectionPath>& paths, const std::vector<std::size_t>& outputs,
                int first_column, std::vector<Field>& results);

// With even steps, the effect of news depends only on its distance, so one pass serves all columns.
// Adds `weight` times the type's share of the Jacobians in one direction.
void add_fake_news(const ReducedType& type, const TimeGrid& grid, std::size_t direction,
                   double weight, const std::vector<std::size_t>& outputs,
                   std::vector<Field>& results);

// The rate at which a path grows, as forward and as backward steps see it. For exp(s t) and short
// steps both are s. For a sawtooth they are opposite.
struct Growth {
  Complex forward, backward;
};

// By direction and output: the response to an input that grows so at all times, over that input.
ComplexRows transfer_functions(const ReducedType& type, Growth growth);

// Adds what a direction's news and value do: to the sources of the expectation's coordinates,
// unless those are null, and to the mean itself.
void add_effects(const ReducedType::Coupling& coupling, const Rows& news, const Rows& value,
                 double* sources, std::ptrdiff_t stride, double* mean);

// With even steps: how `reduced` carries an input over each distance in dates, with a row for each
// coordinate and a column for each distance.
Field by_distance(const ReducedOperator& reduced, const TimeGrid& grid);

// Entry (s, t) is the sum over coordinates of expected(t) * sources(s).
Field products(const Field& expected, const Field& sources);

}  // namespace hact
