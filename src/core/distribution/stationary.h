#pragma once

#include "core/distribution/motion.h"

namespace hact {

// What a direct solve achieves with room to spare, in flows and in total mass
inline constexpr double kBalanceTolerance = 1e-10;

// The stationary mass at each node of households that start at the borrowing limit. That is the
// only stationary distribution unless the grid traps households at nodes they would never reach.
// It leaves `motion` following `behaviour`.
void stationary_mass(const Model& model, const Behaviour& behaviour, Motion& motion, Field& mass);

// The largest net flow into a node, as a share of the largest gross flow. Fails unless it is
// within `tolerance`, and the mass sums to 1 and, at first order, is nowhere negative.
double verify_balance(const Motion& motion, const Field& mass,
                      double tolerance = kBalanceTolerance);

double total_mass(const Field& mass);

// Weights of second order in wealth or time can be negative beside a sharp edge. Solvers carry them
// as they are, since means then converge cleanly. This has each state's share and mean wealth, and
// no negative mass.
Field reported_mass(const Nodes& wealth, Field weights);

// The least wealth above which at most `tail` of the mass lies.
double wealth_reached(const Nodes& wealth, const Field& mass, double tail);

}  // namespace hact
