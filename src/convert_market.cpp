#include <map>
#include <string>
#include <utility>

#include "convert_equations.h"
#include "core/equilibrium/equation_market.h"

namespace bindings {
namespace {

// A market whose terms and excess come from R. An R error unwinds through the core untouched.
class CallbackMarket final : public hact::Market {
 public:
  CallbackMarket(const Rcpp::List& market, const hact::Types& types)
      : own_(hact::own_terms(types)),
        rates_{market["low"], market["high"]},
        terms_(Rcpp::as<Rcpp::Function>(market["terms"])),
        excess_(Rcpp::as<Rcpp::Function>(market["excess"])) {}

  hact::MeanList reads() const override { return {hact::kAssets}; }
  hact::Interval rates() const override { return rates_; }
  hact::Point units() const override { return {hact::rate_unit(own_)}; }
  hact::TermsByType terms(const hact::Point& unknowns) const override {
    const Rcpp::List prices = terms_(unknowns[0]);
    hact::TermsByType result;
    for (const hact::Terms& own : own_) result.push_back(read_terms(prices, own));
    return result;
  }
  hact::Point excess(const hact::Point& unknowns, const hact::Means& households) const override {
    return {Rcpp::as<double>(excess_(unknowns[0], households[hact::kAssets]))};
  }

 private:
  hact::TermsByType own_;
  hact::Interval rates_;
  Rcpp::Function terms_;
  Rcpp::Function excess_;
};

}  // namespace

hact::StandardMarket read_standard_market(const Rcpp::List& market, const hact::Types& types,
                                          hact::TermsByType own) {
  static const std::map<std::string, hact::Balance> kBalances{
      {"none", hact::Balance::kNone},
      {"transfer", hact::Balance::kTransfer},
      {"labor_tax", hact::Balance::kLaborTax},
      {"capital_tax", hact::Balance::kCapitalTax},
      {"spending", hact::Balance::kSpending}};
  const auto has = [&](const char* name) { return market.containsElementNamed(name); };
  const auto number = [&](const char* name) {
    return has(name) ? Rcpp::as<double>(market[name]) : 0.0;
  };
  hact::StandardMarket result(types, std::move(own));
  if (has("tfp")) {
    const std::optional<double> labor =
        has("labor") ? std::optional(number("labor")) : std::nullopt;
    result.firm = {number("tfp"), number("alpha"), number("delta"), labor};
  }
  if (has("wage")) result.wage = number("wage");
  result.bonds = number("bonds");
  result.government = {
      number("labor_tax"),     number("capital_tax"),
      number("transfer"),      number("spending"),
      number("debt"),          kBalances.at(Rcpp::as<std::string>(market["balance"])),
      number("progressivity"), !has("parts_from_outside")};
  return result;
}

std::unique_ptr<hact::Market> read_market(const Rcpp::List& market, const hact::Types& types) {
  if (market.containsElementNamed("residuals")) {
    return std::make_unique<hact::EquationMarket>(read_form(market), read_values(market),
                                                  hact::own_terms(types));
  }
  if (market.containsElementNamed("excess")) return std::make_unique<CallbackMarket>(market, types);
  return std::make_unique<hact::StandardMarket>(
      read_standard_market(market, types, hact::own_terms(types)));
}

Rcpp::List write_prices(const std::vector<hact::Prices>& quotes) {
  using hact::Government;
  using hact::Prices;
  const auto names =
      Rcpp::CharacterVector::create("r", "premium", "w", "capital", "output", "labor_tax",
                                    "capital_tax", "transfer", "spending", "debt", "progressivity");
  Rcpp::List columns(names.size());
  int place = 0;
  for (const auto part :
       {&Prices::r, &Prices::premium, &Prices::wage, &Prices::capital, &Prices::output}) {
    add_column(columns, place++, quotes, [&](const Prices& quote) { return quote.*part; });
  }
  for (const auto part : {&Government::labor_tax, &Government::capital_tax, &Government::transfer,
                          &Government::spending, &Government::debt, &Government::progressivity}) {
    add_column(columns, place++, quotes,
               [&](const Prices& quote) { return quote.government.*part; });
  }
  columns.attr("names") = names;
  return columns;
}

}  // namespace bindings
