#pragma once

#include <functional>

#include "core/distribution/population.h"
#include "core/hjb/household.h"

namespace hact {

// With no more than this at the last node, an automatic bound is high enough.
inline constexpr double kNegligibleTopMass = 1e-10;

struct Reached {
  double wealth;
  double illiquid = 0.0;
};

// What each type attains when the economy is solved on the given coarse grids.
using Reach = std::function<std::vector<Reached>(const Types&)>;

std::vector<Reached> reach_of(const Population& population);

// Gives each type its nodes. Where its grid has no bound, that is put above all but a negligible
// tail of the distribution, and the spacing is chosen to go with it. Candidates double from a few
// years of income on these `terms`, so the choice scales with the units of money.
Types place_nodes(const Types& types, const TermsByType& terms, const Reach& reach);

// Doubles each automatic bound that holds mass, and returns whether there was one. Fails beyond any
// plausible wealth.
bool make_room(Types& placed, const TermsByType& terms, const std::vector<double>& top_mass);

std::vector<double> top_masses(const Population& population);

// One type on nodes of its own, for given terms at which its wealth settles.
Model on_own_grid(const Model& model, const Terms& terms, const Control& control);

// Solves one type's problem at given terms, on nodes of its own.
Household solve_on_own_grid(const Model& model, const Terms& terms, const Control& control);

}  // namespace hact
