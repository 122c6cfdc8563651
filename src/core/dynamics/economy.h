#pragma once

#include <memory>
#include <optional>

#include "core/dynamics/determinacy.h"
#include "core/linear/frequency_response.h"

namespace hact {

// A market in time, with all that depends on its parameters.
struct DynamicMarket {
  MarketForm form;
  MarketValues values;
  std::vector<bool> moves;  // By parameter
  Equations equations;
  Scales scales;
  Structure structure;

  // The means that its paths need: those that it reads, and stocks with their rates of change.
  MeanList reads() const;
};

// Households and a market around their steady state. All dynamics start from here.
class Economy {
 public:
  // `values` need no means. If this is where a path ends, `start` is its market at time 0.
  Economy(Population steady, const MarketForm& form, const MarketValues& values,
          const std::vector<bool>& moves, const Poll& poll, const DynamicMarket* start = nullptr);

  // The same households in a form that differs only in its numbers. Those must leave households'
  // terms as they are, for the result to be a steady state.
  DynamicMarket with_numbers(const MarketForm& form, MarketValues values) const;

  // On the grid, a bond market is stable only up to `bond_frequency`.
  Determinacy determinacy(const DynamicMarket& of, double bond_frequency) const;

  // Large households' linear dynamics start rough. Once an answer from those is in doubt, sharpen()
  // makes all later ones exact. It returns whether that changes anything.
  Resolution resolution() const;
  bool sharpen() const;

  // By unknown of `of`: what a unit of it does to households' terms, and to the revaluation.
  struct Effect {
    Series on_faced;
    TermsChange on_terms;
    Revaluation on_factors;
  };
  std::vector<Effect> effects(const DynamicMarket& of) const;

  const Population households;
  const TermsByType terms;
  std::vector<TermsChange> changes;  // Of the terms, for a unit of each faced input
  std::optional<DynamicMarket> market;

 private:
  DynamicMarket compile(const MarketForm& form, MarketValues values, const std::vector<bool>& moves,
                        const DynamicMarket* start) const;
  void analyse(DynamicMarket& compiled) const;

  Poll poll_;
  Means means_;
  MeanStructure structure_;
  mutable bool is_exact_;
  mutable std::unique_ptr<FrequencyResponse> frequencies_;
  mutable MeanList frequency_means_;
};

}  // namespace hact
