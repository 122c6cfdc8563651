#pragma once

#include <map>
#include <optional>
#include <utility>

#include "core/dynamics/impulses.h"
#include "core/dynamics/path_system.h"

namespace hact {

// Deviations from the steady state, by date.
struct Response {
  Table variables;  // By input of the equations
  DatedMeans means;
  Revaluation revaluation;
};

// An economy to first order on given dates, for impulse responses and for aggregate risk. The
// market is factored once, and each shock then costs one solve.
class LinearEconomy {
 public:
  // `economy` must outlive this. Households' means can be asked for if they are among `outputs`.
  // For `many_shocks`, their Jacobians are kept; else each shock takes passes of its own.
  LinearEconomy(const Economy& economy, TimeGrid grid, const MeanList& outputs, bool many_shocks,
                const Poll& poll);

  // Factors the economy's market as it now is. Its audit covers so many dates, or else all.
  void factor(Roughness roughness = {}, std::optional<int> audited = {});

  // `parameters` has the deviations of those that move, and `own` those of any other terms, by
  // date. Unless it is `complete`, the response has only the means that equations read and the
  // `wanted`, and only the first one of a market is audited.
  Response respond(const Table& parameters, const std::vector<TermsChange>& own, bool complete,
                   const MeanList& wanted = {});

  // Of the factored market.
  const Impulses& impulses();

  // Sets to zero what moves by no more than the noise of households' responses.
  void remove_noise(Response& response) const;

  const TimeGrid grid;

 private:
  const Field& jacobian(std::size_t faced, Mean mean);
  std::vector<Field> combined_jacobians(const Series& weights, const MeanList& means);
  DatedMeans households_at(const Series& unknowns, const std::vector<TermsChange>& own,
                           const MeanList& wanted);

  const Economy& economy_;
  bool many_shocks_;
  bool is_audited_ = false;
  int audited_dates_ = 0;
  Poll poll_;
  LinearPopulation households_;
  double tolerance_;  // Of their responses
  std::map<std::pair<std::size_t, Mean>, Field> kept_;
  std::optional<Equations> equations_;
  std::optional<EquationPath> path_;
  std::optional<HouseholdJacobians> jacobians_;
  std::optional<PathSystem> system_;
  std::optional<Impulses> impulses_;
};

}  // namespace hact
