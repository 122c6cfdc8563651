#include "core/distribution/path_mpc.h"

#include <cmath>
#include <utility>

namespace hact {
namespace {

// Takes `expected` consumption from the end of a span to its start, by BDF2 after one implicit
// Euler step.
void cumulate(const PropensityScheme& scheme, const Behaviour& behaviour, double length, int steps,
              const Poll& poll, Field& expected) {
  const double rate = steps / length;
  Field before = expected, right = expected;
  for (int step = 0; step < steps; ++step) {
    poll();
    if (step < 2) scheme.factor(behaviour, step == 0 ? rate : 1.5 * rate);
    right.each([&](int i, int j) {
      const double history = step == 0 ? expected(i, j) : 2.0 * expected(i, j) - 0.5 * before(i, j);
      right(i, j) = behaviour.consumption(i, j) + rate * history;
      before(i, j) = expected(i, j);
    });
    scheme.solve(behaviour, right, expected);
  }
}

}  // namespace

Field settle_propensities(const Model& model, const PropensityScheme& scheme,
                          const std::vector<Behaviour>& by_span, const std::vector<double>& lengths,
                          const Poll& poll) {
  const auto with_steps = [&](int steps) {
    Field expected = model.field();
    for (std::size_t k = by_span.size(); k-- > 0;)
      cumulate(scheme, by_span[k], lengths[k], steps, poll, expected);
    return scheme.slopes(expected);
  };
  Field coarse = with_steps(scheme.first_steps);
  double change = 0.0;
  for (int steps = 2 * scheme.first_steps; steps <= scheme.most_steps; steps *= 2) {
    Field fine = with_steps(steps);
    change = 0.0;
    model.each([&](int i, int j) {
      const double relative =
          std::abs(fine(i, j) - coarse(i, j)) / (std::abs(fine(i, j)) + scheme.floor);
      if (!(relative <= change)) change = relative;
    });
    if (change <= scheme.tolerance) return fine;
    coarse = std::move(fine);
  }
  throw Failure("mpc_unsettled", {{"steps", scheme.most_steps}, {"change", change}});
}

}  // namespace hact
