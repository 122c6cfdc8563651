#include "core/linear/linearised_two_assets.h"

#include <utility>

namespace hact {
namespace {

// A linear solve leaves this share of the reduction's tolerance, relative to its first sweep.
constexpr double kSolveShare = 0.01;

constexpr std::array kTables{&Behaviour::drift,           &Behaviour::illiquid_drift,
                             &Behaviour::consumption,     &Behaviour::deposit,
                             &Behaviour::adjustment_cost, &Behaviour::hours,
                             &Behaviour::earnings};
constexpr std::array kMargins{&Margins::liquid_ahead, &Margins::liquid_behind,
                              &Margins::illiquid_ahead, &Margins::illiquid_behind, &Margins::level};

}  // namespace

LinearisedTwoAssets::LinearisedTwoAssets(const TwoAssets& steady, MeanList outputs, Poll poll,
                                         double tolerance)
    : Linearised(std::move(outputs)),
      scheme_(steady.household.scheme),
      motion_(steady.model()),
      level_(steady.household.level),
      poll_(std::move(poll)),
      solve_tolerance_(kSolveShare * tolerance) {
  mass_ = steady.mass;
  motion_.uses_two_points = steady.motion.uses_two_points;
  Terms own = scheme_.terms;
  own.inverse_annuity = own.discount();
  scheme_.face(own);
  scheme_.evaluate(level_);
  behaviour_.record(scheme_);
  behaviour_.record_value(model(), level_);
  changes_ = behaviour_;
  linearise_own_means();
  measure_sensitivities();
}

void LinearisedTwoAssets::measure_sensitivities() {
  Sensitivity zeros;
  zeros.fill(model().field());
  sensitivities_.assign(kTables.size(), zeros);
  const TwoAssetChoice choice(model(), scheme_.terms);
  model().each([&](int i, int row) {
    const Margins at = scheme_.margins(level_, i, row);
    const Endowment own = scheme_.endowment(i, row);
    const std::array<double, 4> by = scheme_.slope_derivatives(i, row);
    for (std::size_t margin = 0; margin < kMargins.size(); ++margin) {
      if (margin < 4 && by[margin] == 0.0) continue;
      const double step =
          0.1 * kStep *
          (margin < 4 ? at.liquid_ahead > 0.0 ? at.liquid_ahead : at.liquid_behind : 1.0);
      // A slope behind falls when the value there rises.
      const double per_value = margin == 4 ? 1.0 : margin % 2 == 0 ? by[margin] : -by[margin];
      for (const double sign : {1.0, -1.0}) {
        Margins moved = at;
        moved.*kMargins[margin] += sign * step;
        const Decision made = choice.decide(moved, own);
        const std::array tables{made.save - made.dissave,
                                made.grow - made.shrink,
                                choice.consumption(made, own),
                                made.deposit,
                                made.cost,
                                made.hours,
                                made.earnings};
        for (std::size_t table = 0; table < kTables.size(); ++table)
          sensitivities_[table][margin](i, row) += 0.5 * sign * tables[table] / step;
      }
      for (Sensitivity& sensitivity : sensitivities_) sensitivity[margin](i, row) *= per_value;
    }
  });
}

Means LinearisedTwoAssets::respond_to_value(const double* change, double* flow) {
  Field value = model().field();
  unpack(change, value);
  for (std::size_t table = 0; table < kTables.size(); ++table) {
    Field& result = changes_.*kTables[table];
    const Sensitivity& by = sensitivities_[table];
    // Sensitivities to missing neighbours are zero.
    result.each([&](int i, int row) {
      const double own = value(i, row);
      result(i, row) = by[0](i, row) * (value(i + 1, row) - own) +
                       by[1](i, row) * (value(i - 1, row) - own) +
                       by[2](i, row) * (value(i, std::min(row + 1, value.rows() - 1)) - own) +
                       by[3](i, row) * (value(i, std::max(row - 1, 0)) - own) + by[4](i, row) * own;
    });
  }
  // Outcomes that depend on choices are linear in their tables, once deaths are left out.
  changes_.terms.mortality = 0.0;
  changes_.record_value(model(), value);
  Means means{};
  for (const Mean mean : outputs_) {
    if (!depends_on_choices(model(), mean)) continue;
    const Field table = choice_table(changes_, mean);
    double& sum = means[mean];
    table.each([&](int i, int row) { sum += mass_(i, row) * table(i, row); });
  }
  value.fill(0.0);
  motion_.add_moves(behaviour_, changes_.drift, changes_.illiquid_drift, mass_, value);
  pack(value, flow);
  return means;
}

const Field& LinearisedTwoAssets::face(const Terms& other, Behaviour& behaviour, Field& flow) {
  scheme_.face(other);
  scheme_.evaluate(level_);
  behaviour.record(scheme_);
  behaviour.log_equivalent = behaviour_.log_equivalent;
  motion_.add_net_flow(behaviour, mass_, flow);
  return scheme_.residual;
}

void LinearisedTwoAssets::set_shifts(const Series& shifts) {
  scheme_.face(terms());
  for (const double shift : shifts) {
    scheme_.evaluate(level_, shift);
    value_systems_.emplace_back(scheme_.system).factor();
    motion_.follow(behaviour_, shift);
    expectation_systems_.push_back(motion_.system);
  }
}

void LinearisedTwoAssets::solve_with(TwoAssetSystem& system, double* x) {
  Field right = model().field(), solution = right;
  unpack(x, right);
  if (!system.solve(right, solution, solve_tolerance_, 0.0, poll_))
    throw Stall("two_asset_unsettled", {{"r", terms().r}});
  pack(solution, x);
}

}  // namespace hact
