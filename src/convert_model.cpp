#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "convert_equations.h"
#include "core/distribution/own_means.h"

namespace bindings {
namespace {

std::optional<double> optional_number(SEXP x) {
  if (x == R_NilValue) return std::nullopt;
  return Rcpp::as<double>(x);
}

// A vector or matrix, or a list with one for each date.
SEXP at_date(SEXP x, R_xlen_t date) { return TYPEOF(x) == VECSXP ? VECTOR_ELT(x, date) : x; }

// Other income, from a function in R. Searches ask for the same tables again and again: on the
// grid, at the limit and far out. So the last of each is kept.
class Formula {
 public:
  Formula(const Rcpp::Function& evaluate, bool uses_prices)
      : evaluate_(evaluate), uses_prices_(uses_prices) {}

  void operator()(const hact::Terms& terms, const hact::Nodes& wealth, hact::Field& table) const {
    std::vector<double> question = terms.other, levels = terms.income->levels;
    for (double& level : levels) level *= terms.retired ? 1.0 : terms.profile;
    question.insert(question.end(), levels.begin(), levels.end());
    question.push_back(terms.age);
    if (uses_prices_) question.insert(question.end(), {terms.r, terms.w});
    for (const double x : wealth) question.push_back(x + terms.limit_shift);
    Answer& answer = (*answers_)[std::min<std::size_t>(wealth.size(), 3) - 1];
    if (question != answer.question) {
      answer.question.clear();
      const std::vector<double> shifted(question.end() - static_cast<std::ptrdiff_t>(wealth.size()),
                                        question.end());
      const Rcpp::NumericVector values =
          evaluate_(shifted, levels, terms.r, terms.w, terms.other, terms.age);
      const double* in = values.begin();
      table.each([&](int i, int j) { table(i, j) = *in++; });
      answer = {question, table};
    }
    table = answer.table;
  }

 private:
  struct Answer {
    std::vector<double> question;
    hact::Field table;
  };

  Rcpp::Function evaluate_;
  bool uses_prices_;
  std::shared_ptr<std::array<Answer, 3>> answers_ = std::make_shared<std::array<Answer, 3>>();
};

hact::GridSpec read_grid(const Rcpp::List& grid) {
  return {grid["lower"], optional_number(grid["upper"]), grid["n"], optional_number(grid["power"]),
          grid.containsElementNamed("knee") ? optional_number(grid["knee"]) : std::nullopt};
}

hact::Parts read_parts(const Rcpp::List& parts) {
  static const std::map<std::string, hact::Hours> kHours{
      {"hours_separable", hact::Hours::kSeparable},
      {"hours_ghh", hact::Hours::kGhh},
      {"hours_leisure", hact::Hours::kLeisure}};
  hact::Parts result;
  if (parts.size() == 0) return result;
  if (parts.containsElementNamed("hours"))
    result.hours = kHours.at(Rcpp::as<std::string>(parts["hours"]));
  result.illiquid = parts.containsElementNamed("illiquid");
  result.risky = parts.containsElementNamed("risky");
  if (parts.containsElementNamed("schedule")) {
    const Rcpp::List schedule = parts["schedule"];
    const auto column = [&](const char* name) {
      return Rcpp::as<std::vector<double>>(schedule[name]);
    };
    result.life = std::make_shared<const hact::LifeCycle>(
        column("age"), column("profile"), column("mortality"),
        Rcpp::as<std::vector<bool>>(schedule["retired"]),
        Rcpp::as<std::vector<bool>>(schedule["mild"]));
  }
  const bool dies = parts.containsElementNamed("annuities");
  result.mortal = dies && !result.life;
  result.annuities = dies && Rcpp::as<bool>(parts["annuities"]);
  if (parts.containsElementNamed("formula")) {
    result.other_income = Formula(parts["formula"], Rcpp::as<bool>(parts["uses_prices"]));
  }
  return result;
}

}  // namespace

hact::Terms read_terms(const Rcpp::List& terms, hact::Terms base, R_xlen_t date) {
  if (terms.size() == 0) return base;
  const Rcpp::CharacterVector names = terms.names();
  SEXP levels = R_NilValue, generator = R_NilValue;
  for (R_xlen_t k = 0; k < terms.size(); ++k) {
    const char* name = names[k];
    SEXP values = terms[k];
    if (std::strcmp(name, "levels") == 0) levels = at_date(values, date);
    if (std::strcmp(name, "generator") == 0) generator = at_date(values, date);
    if (std::strcmp(name, "other") == 0)
      base.other = Rcpp::as<std::vector<double>>(at_date(values, date));
    if (std::strcmp(name, "arguments") == 0) base.arguments = Rcpp::as<std::vector<double>>(values);
    for (const hact::NamedTerm& term : hact::kNamedTerms) {
      if (std::strcmp(name, term.name) == 0)
        base.*term.number = REAL(values)[XLENGTH(values) == 1 ? 0 : date];
    }
  }
  if (levels == R_NilValue && generator == R_NilValue) return base;
  base.income = std::make_shared<const hact::Income>(
      levels == R_NilValue ? base.income->levels : Rcpp::as<std::vector<double>>(levels),
      generator == R_NilValue ? base.income->generator : read_square(generator));
  return base;
}

hact::TermsByType read_terms(const Rcpp::List& by_type, hact::TermsByType base, R_xlen_t date) {
  for (R_xlen_t type = 0; type < by_type.size(); ++type)
    base[type] = read_terms(by_type[type], base[type], date);
  return base;
}

// The prices, and what else a market may have set.
Rcpp::List write_terms(const hact::Terms& terms) {
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("r") = terms.r, Named("w") = terms.w, Named("transfer") = terms.transfer,
      Named("labor_tax") = terms.labor_tax, Named("capital_tax") = terms.capital_tax,
      Named("progressivity") = terms.progressivity, Named("rho") = terms.rho,
      Named("premium") = terms.premium);
}

hact::Model read_model(const Rcpp::List& type) {
  const Rcpp::List grid = type["grid"];
  hact::Model model{{type["gamma"], type["psi"]},
                    read_terms(type["terms"], hact::Terms()),
                    {grid["lower"]},
                    type["order"],
                    read_parts(type["parts"])};
  model.grid = read_grid(grid);
  if (model.parts.illiquid) {
    model.illiquid_grid = read_grid(Rcpp::as<Rcpp::List>(type["parts"])["illiquid"]);
    model.illiquid_grid.has_tail = model.parts.mortal;
    model.given_illiquid_upper = model.illiquid_grid.upper;
    if (type.containsElementNamed("illiquid"))
      model.illiquid = Rcpp::as<hact::Nodes>(type["illiquid"]);
  }
  model.grid.node_at_zero =
      model.parts.mortal || model.parts.life || model.own.borrowing_premium != 0.0;
  model.grid.has_tail = model.parts.open_top();
  model.given_upper = model.grid.upper;
  if (type.containsElementNamed("loosenings")) model.grid.loosenings = type["loosenings"];
  model.share = type["share"];
  if (type.containsElementNamed("wealth")) model.wealth = Rcpp::as<hact::Nodes>(type["wealth"]);
  if (type.containsElementNamed("own_means")) {
    const Rcpp::List own = type["own_means"];
    const hact::Graph graph = read_graph(own["graph"]);
    std::vector<hact::Program> expressions;
    for (const int node : read_places(own["nodes"]))
      expressions.emplace_back(graph, std::vector{node});
    model.own_means = std::make_shared<const hact::OwnMeans>(std::move(expressions), own["type"]);
  }
  return model;
}

hact::Types read_types(const Rcpp::List& types) {
  hact::Types result;
  for (SEXP type : types) result.push_back(read_model(type));
  return result;
}

}  // namespace bindings
