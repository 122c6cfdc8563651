#include "convert.h"
#include "core/dynamics/linear_economy.h"
#include "repeated_column.h"

using namespace bindings;
using Rcpp::List;
using Rcpp::Named;

namespace {

List write_jacobians(const Rcpp::NumericVector& values, const Rcpp::CharacterVector& inputs,
                     const Rcpp::CharacterVector& outputs, const std::vector<double>& times) {
  const R_xlen_t size = values.size();
  const Rcpp::NumericVector dates = Rcpp::wrap(times);
  const R_xlen_t block = dates.size() * dates.size();
  const Rcpp::RObject output = repeated(outputs, block * inputs.size(), size),
                      input = repeated(inputs, block, size), time = repeated(dates, 1, size),
                      shock_time = repeated(dates, dates.size(), size);
  return List::create(Named("output") = output, Named("input") = input, Named("time") = time,
                      Named("shock_time") = shock_time, Named("value") = values);
}

}  // namespace

// Each of `inputs` has the terms, by type, a small `step` above and below the steady state's. The
// result runs by output, input, shock time and time. With `steps` in each, `times` start periods.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_jacobians(const Rcpp::List& types, const Rcpp::List& inputs,
                          const Rcpp::CharacterVector& outputs, const std::vector<double>& times,
                          int steps) {
  return guarded([&] {
    const hact::Periods periods{static_cast<int>(times.size()), times[1], steps};
    const hact::TimeGrid grid = steps > 0 ? periods.outline() : hact::TimeGrid(times);
    const hact::Types models = read_types(types);
    const hact::MeanList means = read_means(outputs);
    const hact::Population steady = read_steady_state(types, models);
    hact::Resolution resolution = hact::usual_resolution(steady);
    if (steps > 0) resolution.in_steps = std::max(resolution.in_steps, hact::Periods::kTolerance);
    hact::LinearPopulation households(steady, means, grid, resolution, check_interrupt);
    const R_xlen_t dates = periods.count;
    Rcpp::NumericVector values(Rcpp::no_init(dates * dates * inputs.size() * outputs.size()));
    for (R_xlen_t k = 0; k < inputs.size(); ++k) {
      const List input = inputs[k];
      const auto terms = [&](const char* side) {
        return read_terms(input[side], hact::own_terms(models));
      };
      const double weight = 0.5 / Rcpp::as<double>(input["step"]);
      const hact::TermsChange change = hact::change_between(terms("plus"), terms("minus"), weight);
      const std::vector<hact::Field> found = steps > 0
                                                 ? households.period_jacobians(change, periods)
                                                 : households.jacobians(change, means);
      for (R_xlen_t output = 0; output < outputs.size(); ++output) {
        double* out = values.begin() + (output * inputs.size() + k) * dates * dates;
        found[output].each([&](int s, int t) { out[s * dates + t] = found[output](s, t); });
      }
    }
    return write_jacobians(values, inputs.names(), outputs.names(), times);
  });
}
