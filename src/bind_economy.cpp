// An economy around its steady state, and its linear responses.

#include "bind_economy.h"

#include "core/dynamics/omission.h"

using namespace bindings;
using Rcpp::as;
using Rcpp::List;
using Rcpp::Named;

namespace {

// A search can cross between a few sets of dates at every step, so the work on that many is kept.
constexpr std::size_t kKeptDates = 3;

// By parameter: whether it has this property itself, or is in an expression that has.
template <class Property>
std::vector<bool> of_parameters(const hact::DynamicMarket& market, const Property& has) {
  std::vector<bool> found;
  const int first = market.form.unknowns();
  for (std::size_t p = 0; p < market.moves.size(); ++p)
    found.push_back(market.moves[p] && has(first + static_cast<int>(p)));
  for (const auto& expression : market.equations.expressions_of_parameters) {
    for (const int input : expression.value.inputs()) {
      if (has(expression.variable)) found[hact::variable_of(input) - first] = true;
    }
  }
  return found;
}

List write_structure(const hact::DynamicMarket& market) {
  const hact::Structure& structure = market.structure;
  const auto cannot_jump = [&](int variable) {
    return std::any_of(structure.continuities.begin(), structure.continuities.end(),
                       [&](const hact::Continuity& x) { return x.weights[variable] != 0.0; });
  };
  std::vector<bool> drifts(market.form.unknowns());
  for (int v = 0; v < market.form.unknowns(); ++v) drifts[v] = structure.is_drifting(v);
  const hact::Revaluation& typed = market.equations.typed_factors;
  const hact::Means& means = market.values.means;
  const std::vector<hact::Role>& roles = market.equations.roles;
  const std::vector<int> inputs = market.equations.system.inputs();
  const bool looks_forward = std::any_of(inputs.begin(), inputs.end(), [&](int x) {
    return hact::is_derivative(x) && roles[hact::variable_of(x)] == hact::Role::kJump;
  });
  return List::create(
      Named("looks_forward") = looks_forward,
      Named("is_stock") = of_parameters(market, [&](int v) { return structure.is_stock[v]; }),
      Named("cannot_jump") = of_parameters(market, cannot_jump),
      Named("has_states") = std::count(roles.begin(), roles.end(), hact::Role::kState) > 0,
      Named("clears_bonds") = structure.clears_bonds, Named("needs_ramps") = structure.needs_ramps,
      Named("has_spikes") = !structure.spikes.empty(), Named("has_prices") = structure.has_prices,
      Named("unrevalued") = write_places(structure.unrevalued),
      Named("breaks_walras") = structure.breaks_walras, Named("drifts") = drifts,
      Named("ties") = structure.ties, Named("factors") = hact::Series(typed.begin(), typed.end()),
      Named("scales") = market.scales.of_variable,
      Named("means") = hact::Series(means.begin(), means.end()));
}

List write_response(const hact::Economy& economy, const hact::Response& response,
                    const hact::Series& sizes) {
  const hact::DynamicMarket& market = *economy.market;
  std::optional<hact::Omission> omission;
  for (const double size : sizes) {
    if (!omission) omission = hact::find_omission(economy, response.variables, size);
  }
  return List::create(
      Named("unknowns") = write_unknowns(market, response.variables),
      Named("means") = write_means(response.means), Named("impulses") = R_NilValue,
      Named("expected") = R_NilValue,
      Named("revaluation") = hact::Series(response.revaluation.begin(), response.revaluation.end()),
      Named("omission") =
          omission ? write_places({omission->equation, omission->date, omission->parameter})
                   : std::vector<int>());
}

// An audit that a rough answer fails may pass an exact one.
template <class Work>
List guarded_and_sharpened(const hact::Economy& economy, const Work& work) {
  const List first = guarded(work);
  return first.containsElementNamed("failure") && economy.sharpen() ? guarded(work) : first;
}

hact::LinearEconomy& factored_on(EconomyState& state, const hact::Series& times,
                                 const hact::MeanList& outputs, bool many_shocks) {
  auto& known = state.linear;
  auto found = std::find_if(known.begin(), known.end(), [&](const auto& x) {
    return x.times == times && x.tolerance == state.economy.resolution().in_steps;
  });
  if (found == known.end()) {
    if (known.size() == kKeptDates) known.pop_back();
    known.push_back({times, state.economy.resolution().in_steps,
                     std::make_unique<hact::LinearEconomy>(state.economy, hact::TimeGrid(times),
                                                           outputs, many_shocks, check_interrupt),
                     false});
    found = known.end() - 1;
  }
  std::rotate(known.begin(), found, found + 1);
  if (!known[0].is_factored) known[0].economy->factor();
  known[0].is_factored = true;
  return *known[0].economy;
}

}  // namespace

// Each of `types` has its nodes, its `mass` and the terms of the steady state.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_economy(const Rcpp::List& types, const Rcpp::List& form) {
  return guarded([&] {
    auto state = std::make_unique<EconomyState>(read_steady_state(types, read_types(types)), form);
    const List structure = write_structure(*state->economy.market);
    return List::create(Named("handle") = EconomyHandle(state.release()),
                        Named("structure") = structure);
  });
}

// A handle does not outlive saveRDS() or a trip to a worker.
// [[Rcpp::export(rng = false)]]
bool core_is_alive(SEXP handle) {
  return handle != R_NilValue && R_ExternalPtrAddr(handle) != nullptr;
}

// R cannot see how much memory a handle holds, and would collect it too late.
// [[Rcpp::export(rng = false)]]
void core_release(SEXP handle) { EconomyHandle(handle).release(); }

// Gives the economy's market the numbers of `form`, which leave households as they are.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_set_numbers(SEXP handle, const Rcpp::List& form) {
  return guarded([&] {
    EconomyState& state = *EconomyHandle(handle);
    state.economy.market = state.economy.with_numbers(read_form(form), read_values(form));
    for (auto& linear : state.linear) linear.is_factored = false;
    return List::create(Named("structure") = write_structure(*state.economy.market));
  });
}

// Of the economy's market, or of another `form` of it if that is not NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_determinacy(SEXP handle, double bond_frequency, SEXP form) {
  return guarded([&] {
    const hact::Economy& economy = EconomyHandle(handle)->economy;
    std::optional<hact::DynamicMarket> other;
    if (form != R_NilValue) other = economy.with_numbers(read_form(form), read_values(form));
    const hact::DynamicMarket& market = other ? *other : *economy.market;
    const hact::Determinacy found = economy.determinacy(market, bond_frequency);
    const std::vector<hact::WalrasMode>& modes = market.structure.modes;
    const auto is_unpaid = [](const hact::WalrasMode& x) { return x.is_driven && x.rate > 0.0; };
    return List::create(
        Named("winding_number") = found.winding_number, Named("is_marginal") = found.is_marginal,
        Named("is_unpaid") = std::any_of(modes.begin(), modes.end(), is_unpaid),
        Named("cycle_growth") = found.cycle.real(), Named("cycle_frequency") = found.cycle.imag(),
        Named("fading_growth") = found.fading_cycle.real(),
        Named("fading_frequency") = found.fading_cycle.imag(),
        Named("false_root_step") = found.false_root_step,
        Named("fastest_decay") = found.fastest_decay,
        Named("fastest_growth") = found.fastest_growth);
  });
}

// `shock` has the `times`, the deviations of the `parameters`, their roughness, and how many dates
// are `audited`. For terms that are not numbers it has those a small `step` above and below the
// steady state.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_impulse(SEXP handle, const Rcpp::List& shock,
                        const Rcpp::CharacterVector& outputs) {
  const hact::Economy& economy = EconomyHandle(handle)->economy;
  return guarded_and_sharpened(economy, [&] {
    hact::LinearEconomy linear(economy, hact::TimeGrid(as<hact::Series>(shock["times"])),
                               read_means(outputs), false, check_interrupt);
    const List plus = shock["plus"], minus = shock["minus"];
    std::vector<hact::TermsChange> own;
    for (int k = 0; k < linear.grid.dates() && plus.size() > 0; ++k) {
      own.push_back(hact::change_between(read_terms(plus, economy.terms, k),
                                         read_terms(minus, economy.terms, k),
                                         0.5 / as<double>(shock["step"])));
    }
    linear.factor(read_roughness(shock), as<int>(shock["audited"]));
    return write_response(economy, linear.respond(read_paths(shock["parameters"]), own, true),
                          {1.0});
  });
}

// The response to one of the recurring shocks, whose dates can have any of `outputs`. If the
// `shock` has `sizes`, it has them all and is searched for omissions at those; else it has the
// `wanted`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_respond(SEXP handle, const Rcpp::List& shock,
                        const Rcpp::CharacterVector& outputs) {
  EconomyState& state = *EconomyHandle(handle);
  return guarded_and_sharpened(state.economy, [&] {
    const hact::DynamicMarket& market = *state.economy.market;
    const auto sizes = as<hact::Series>(shock["sizes"]);
    hact::LinearEconomy& linear =
        factored_on(state, as<hact::Series>(shock["times"]), read_means(outputs), sizes.empty());
    hact::Response response = linear.respond(read_paths(shock["parameters"]), {}, !sizes.empty(),
                                             read_means(shock["wanted"]));
    linear.remove_noise(response);
    List result = write_response(state.economy, response, sizes);
    hact::Series impulses = linear.impulses().weights(response.variables);
    impulses.resize(market.form.unknowns());
    result["impulses"] = impulses;
    result["expected"] = write_places(linear.impulses().doubtful(response.variables));
    return result;
  });
}
