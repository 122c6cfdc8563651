#include <utility>

#include "convert_equilibrium.h"
#include "core/equilibrium/calibration.h"
#include "core/equilibrium/equation_market.h"

using namespace bindings;
using Rcpp::List;

namespace {

// `setting` has the `types` and the market's `form`, and `misses(solved)`, which measures targets.
class CandidateFromR final : public hact::Candidate {
 public:
  CandidateFromR(const hact::Point& at, const List& setting, bool with_households)
      : misses_(Rcpp::as<Rcpp::Function>(setting["misses"])), with_households_(with_households) {
    place = at;
    types = read_types(setting["types"]);
    market = read_market(setting["form"], types);
  }

  hact::Point misses(hact::Population& population, const hact::Point& unknowns,
                     const hact::Control& control) const override {
    hact::Control how = control;
    how.means_only = !with_households_;
    return Rcpp::as<hact::Point>(misses_(write_economy(population, *market, unknowns, how)));
  }

 private:
  Rcpp::Function misses_;
  bool with_households_;
};

}  // namespace

// `setting_at(place)` describes the economy at a place in the unit cube, or returns NULL. Its
// targets read the households only if `with_households`. The result is that of core_equilibrium(),
// with the `place` and what else hact::Calibrated says.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_calibration(const Rcpp::Function& setting_at, const std::vector<double>& start,
                            bool is_fit, double tolerance, const Rcpp::List& control,
                            bool with_households) {
  return guarded([&] {
    const hact::Control how = read_watched_control(control);
    const hact::Candidates candidates =
        [&](const hact::Point& place) -> std::shared_ptr<const hact::Candidate> {
      const Rcpp::RObject setting = setting_at(place);
      if (setting.isNULL()) return nullptr;
      return std::make_shared<CandidateFromR>(place, List(setting), with_households);
    };
    hact::Calibrated found = hact::calibrate(candidates, start, is_fit, tolerance, how);
    const hact::Market& market = *found.candidate->market;
    List result = write_equilibrium(found.equilibrium, market, how);
    if (const auto* equations = dynamic_cast<const hact::EquationMarket*>(&market))
      result["jacobian"] = write_square(equations->in_typical_sizes(found.equilibrium.lead));
    result["place"] = found.candidate->place;
    result["is_nearest"] = found.is_nearest;
    result["has_own_grids"] = found.has_own_grids;
    result["is_usual_root"] = found.is_usual_root;
    write_rival(found.equilibrium, market, how, result);
    return result;
  });
}
