#include "convert_cohorts.h"

#include <cmath>

#include "core/distribution/cohort_shapes.h"
#include "core/model/terms_by_age.h"

namespace bindings {
namespace {

using Rcpp::List;
using Rcpp::Named;

// `entry` takes an age's place, a node and a state.
template <class Column = Rcpp::NumericVector, class Entry>
Column write_by_age(const hact::Model& model, const Entry& entry) {
  const int ages = model.parts.life->size();
  Column column(Rcpp::no_init(static_cast<R_xlen_t>(ages) * model.nodes() * model.states()));
  auto* out = column.begin();
  for (int k = 0; k < ages; ++k) model.each([&](int i, int j) { *out++ = entry(k, i, j); });
  return column;
}

List write_choices(const hact::Model& model, const std::vector<hact::Behaviour>& by_age) {
  using hact::Behaviour;
  const auto table = [&](hact::Field Behaviour::*part) {
    return write_by_age(model, [&](int k, int i, int j) { return (by_age[k].*part)(i, j); });
  };
  const auto saving = [&](int k, int i, int j) {
    const Behaviour& own = by_age[k];
    const double gain = model.parts.risky ? own.terms.net_premium() * own.risky(i, j) : 0.0;
    return own.drift(i, j) + own.terms.limit_speed + gain;
  };
  List columns = List::create(Named("consumption") = table(&Behaviour::consumption),
                              Named("saving") = write_by_age(model, saving));
  if (model.parts.hours != hact::Hours::kFixed) columns["hours"] = table(&Behaviour::hours);
  if (model.parts.other_income) columns["other_income"] = table(&Behaviour::other_income);
  if (model.parts.risky) columns["risky"] = table(&Behaviour::risky);
  return columns;
}

}  // namespace

List write_cohorts(const hact::Cohorts& cohorts) {
  const hact::Model& model = cohorts.model();
  const hact::LifeCourse& course = cohorts.course;
  const std::vector<hact::Behaviour>& by_age = cohorts.behaviour;
  std::vector<hact::Field> earnings;
  earnings.reserve(by_age.size());
  for (const hact::Behaviour& own : by_age)
    earnings.push_back(hact::outcome_table(model, own, hact::kEarnings));
  const auto value = [&, power = model.preferences.risk_power()](int k, int i, int j) {
    const double level = course.value[k].level(i, j);
    return power == 0.0 ? level : std::exp(power * level) / power;
  };
  const List columns = List::create(
      Named("age") = write_by_age(model, [&](int k, int, int) { return by_age[k].terms.age; }),
      Named("wealth") = write_by_age(
          model, [&](int k, int i, int) { return model.wealth[i] + by_age[k].terms.limit_shift; }),
      Named("state") =
          write_by_age<Rcpp::IntegerVector>(model, [](int, int, int j) { return j + 1; }),
      Named("income") = write_by_age(
          model, [&](int k, int i, int j) { return earnings[k](i, j) + by_age[k].terms.transfer; }),
      Named("value") = write_by_age(model, value),
      Named("certainty_equivalent") = write_by_age(
          model, [&](int k, int i, int j) { return course.value[k].certainty_equivalent(i, j); }));
  return List::create(
      Named("columns") = columns, Named("choices") = write_choices(model, by_age),
      Named("terms") = write_terms(by_age[0].terms),
      Named("accuracy") =
          Rcpp::NumericVector::create(course.iterations, course.residual, NA_REAL, course.misfit),
      Named("upper") = model.wealth.back(), Named("iterates") = List(),
      Named("knee") = model.grid.knee.value_or(NA_REAL), Named("tail_exponent") = R_PosInf,
      Named("grid_nodes") = model.wealth, Named("loosenings") = model.grid.loosenings);
}

List write_cohort_distribution(const hact::Cohorts& cohorts) {
  const hact::Model& model = cohorts.model();
  const hact::LifeCycle& life = *model.parts.life;
  const std::vector<hact::Field> reported = hact::reported_cohorts(cohorts, check_interrupt);
  std::vector<hact::Means> by_age;
  by_age.reserve(life.size());
  for (int k = 0; k < life.size(); ++k) {
    by_age.push_back(
        hact::average(model, cohorts.behaviour[k], cohorts.mass[k], hact::all_means()));
  }
  return List::create(
      Named("means") = write_means({cohorts.pool(by_age)}),
      Named("mass") = write_by_age(
          model, [&](int k, int i, int j) { return life.shares[k] * reported[k](i, j); }),
      Named("two_points") = false, Named("held_back") = cohorts.held_back_by_age(),
      Named("by_age") = write_means(by_age));
}

std::vector<hact::Behaviour> read_behaviour_by_age(const hact::Model& model, const List& columns) {
  std::vector<hact::Behaviour> by_age;
  for (const hact::Terms& terms : hact::terms_by_age(model, model.own)) {
    by_age.push_back(read_behaviour(model, columns, terms, static_cast<R_xlen_t>(by_age.size())));
  }
  return by_age;
}

}  // namespace bindings
