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

// The same for a solution, where it also loosens each limit of the solver's own that binds.
bool make_room(Types& placed, const TermsByType& terms, const Population& solved);

bool has_automatic_grid(const Types& types);

// One type on nodes of its own, for given terms at which its wealth settles. They depend on nothing
// else, so that the same households at the same prices always get the same answer.
Model on_own_grid(const Model& model, const Terms& terms, const Control& control);

// Whether two placements are so alike that no result tells them apart.
bool have_same_grids(const Types& first, const Types& second);

// One type of a life cycle on nodes of its own, with a limit that is loose enough.
Model with_own_limit(const Model& model, const Terms& terms, const Control& control);

// Solves one type's problem at given terms, on nodes of its own.
Household solve_on_own_grid(const Model& model, const Terms& terms, const Control& control);

}  // namespace hact
