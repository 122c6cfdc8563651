#include "convert_equations.h"

#include <string>
#include <utility>

namespace bindings {
namespace {

using Rcpp::as;
using Rcpp::List;

double hact::Terms::*term_named(const std::string& name) {
  for (const hact::NamedTerm& term : hact::kNamedTerms) {
    if (name == term.name) return term.number;
  }
  return nullptr;
}

// Faced inputs come in three runs: terms that all types share, parameters of the model that R turns
// into terms, and the arguments of users' own means.
class Facing {
 public:
  Facing(const List& form, const std::vector<hact::FacedInput>& faced)
      : through_model_(as<Rcpp::Function>(form["through_model"])),
        shared_(faced.begin(), faced.begin() + as<int>(form["shared"])),
        first_argument_(faced.size() - as<int>(form["arguments"])),
        count_(faced.size()) {}

  void operator()(const hact::Table& values, std::vector<hact::TermsByType>& dated) const {
    List by_type;
    if (shared_.size() < first_argument_) {
      by_type = through_model_(
          hact::Table(values.data() + shared_.size(), values.data() + first_argument_));
    }
    for (std::size_t k = 0; k < dated.size(); ++k) {
      for (hact::Terms& terms : dated[k]) {
        for (std::size_t j = 0; j < shared_.size(); ++j) terms.*shared_[j].term = values[j][k];
        terms.arguments.clear();
        for (std::size_t j = first_argument_; j < count_; ++j)
          terms.arguments.push_back(values[j][k]);
      }
      dated[k] = read_terms(by_type, std::move(dated[k]), static_cast<R_xlen_t>(k));
    }
  }

 private:
  Rcpp::Function through_model_;
  std::vector<hact::FacedInput> shared_;
  std::size_t first_argument_;
  std::size_t count_;
};

}  // namespace

std::vector<int> read_places(SEXP places) {
  auto result = as<std::vector<int>>(places);
  for (int& place : result) --place;
  return result;
}

std::vector<int> write_places(std::vector<int> places) {
  for (int& place : places) ++place;
  return places;
}

// An R error in one of the functions unwinds through the core untouched.
hact::Graph read_graph(const List& graph) {
  hact::Graph result;
  for (SEXP function : as<List>(graph["functions"])) {
    result.functions.emplace_back([call = Rcpp::Function(function)](const hact::Table& arguments) {
      return as<hact::Series>(call(arguments));
    });
  }
  const std::vector<int> inputs = read_places(graph["inputs"]);
  for (SEXP entry : as<List>(graph["nodes"])) {
    const double* numbers = REAL(entry);
    hact::Node node{
        static_cast<hact::Op>(numbers[0] - 1), {}, static_cast<int>(numbers[1]) - 1, numbers[2]};
    if (node.op == hact::Op::kInput) node.index = inputs[node.index];
    for (R_xlen_t k = 3; k < XLENGTH(entry); ++k)
      node.operands.push_back(static_cast<int>(numbers[k]) - 1);
    result.nodes.push_back(std::move(node));
  }
  return result;
}

hact::MarketForm read_form(const List& form) {
  hact::MarketForm result;
  result.graph = read_graph(form["graph"]);
  result.residuals = read_places(form["residuals"]);
  std::copy_n(read_places(form["revaluation"]).begin(), 2, result.revaluation.begin());
  result.is_state = as<std::vector<bool>>(form["is_state"]);
  const auto names = as<std::vector<std::string>>(form["faced_terms"]);
  for (const int input : read_places(form["faced"]))
    result.faced.push_back({input, term_named(names[result.faced.size()])});
  std::for_each_n(result.faced.rbegin(), as<int>(form["arguments"]),
                  [](hact::FacedInput& x) { x.is_argument = true; });
  result.face = Facing(form, result.faced);
  return result;
}

hact::MarketValues read_values(const List& form) {
  hact::MarketValues values{as<hact::Series>(form["unknowns"]),
                            as<hact::Series>(form["parameters"])};
  const Rcpp::NumericVector means = form["means"];
  std::copy(means.begin(), means.end(), values.means.begin());
  return values;
}

}  // namespace bindings
