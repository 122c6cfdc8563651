#include "core/scheme/scheme.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/math/box_cox.h"
#include "core/math/instruction_set.h"
#include "core/model/feasibility.h"

namespace hact {
namespace {

SchemeKernel kernel_for(const Model& model) {
  if (model.order == 1) return use_avx2() ? avx2::upwind_kernel() : portable::upwind_kernel();
  const Hours hours = model.parts.hours;
  return use_avx2() ? avx2::second_order_kernel(hours) : portable::second_order_kernel(hours);
}

}  // namespace

Scheme::Scheme(Model on)
    : model(std::move(on)),
      stencil(model),
      budget(model, model.wealth),
      subsistence(model.states()),
      at_zero_saving(model.field()),
      policy(model),
      residual(model.field()),
      rounding(model.field()),
      system(model.nodes(), model.states(), model.own.income->links, model.order),
      relieves_(model.order == 2),
      kernel_(kernel_for(model)) {}

void Scheme::face(const Terms& new_terms) {
  if (new_terms.income != terms.income) system.relink(new_terms.income->links);
  terms = new_terms;
  budget.fill(model, model.wealth, terms);
  relieve_destitution();
  knows_zero_saving = false;
}

void Scheme::relieve_destitution() {
  std::vector<double> resources = resources_at_limit(model, terms, budget);
  const double usual =
      model.parts.life ? terms.w * terms.income->mean : terms.pay(terms.income->mean);
  const double most = kMostRelief * (std::abs(usual) + std::abs(terms.transfer));
  bool needed = false;
  for (int j = 0; j < model.states(); ++j) {
    const bool works = chooses_hours() && budget.pay[j] > 0.0;
    if (resources[j] == 0.0 && !works) budget.cash(0, j) = 0.0;
    relieves_ = relieves_ || resources[j] == 0.0;
    // About what a household at the next node consumes, so that the value stays smooth.
    const double mpc =
        0.5 * (terms.weight() + terms.income->exit_rate(j)) * std::min(model.preferences.psi, 1.0);
    subsistence[j] =
        std::max(std::min(mpc * (model.wealth[1] - model.wealth[0]), most) - resources[j], 0.0);
    needed = needed || subsistence[j] > 0.0;
    if (subsistence[j] > 0.0 && resources[j] >= 0.0) resources[j] = 0.0;
  }
  const bool bearable = needed && !model.parts.life &&
                        *std::min_element(resources.begin(), resources.end()) == 0.0 &&
                        destitution_gaps(model, terms, resources).has_value();
  for (int j = 0; j < model.states(); ++j) {
    if (!relieves_ || bearable) subsistence[j] = 0.0;
    budget.cash(0, j) += subsistence[j];
  }
}

void Scheme::impose_policy(double spending, const Field& level) {
  const double power = model.preferences.time_power();
  model.each([&](int i, int j) {
    policy.save(i, j) = 0.0;
    policy.dissave(i, j) = spending * (model.wealth[i] - model.wealth.front());
    const double log_ratio = std::log(budget.cash(i, j) + policy.dissave(i, j)) - level(i, j);
    policy.flow(i, j) = terms.weight() * box_cox(power, log_ratio);
    policy.weight(i, j) = terms.weight() * std::exp(power * log_ratio);
  });
}

void Scheme::reprice_policy(const Field& change, double weight) {
  const double power = model.preferences.time_power();
  model.each([&](int i, int j) {
    const double gain = policy.weight(i, j) * box_cox(power, -weight * change(i, j));
    policy.flow(i, j) += gain;
    policy.weight(i, j) += power * gain;
  });
}

}  // namespace hact
