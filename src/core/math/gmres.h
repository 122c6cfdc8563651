#pragma once

#include <functional>

#include "core/math/failure.h"
#include "core/math/field.h"

namespace hact {

// Overwrites x with T x, plus a constant if `with_constant`. It must leave the padding at zero.
using AffineMap = std::function<void(double* x, bool with_constant)>;

// Moves `x` to the map's fixed point by restarted GMRES (Saad and Schultz, 1986), until the map
// moves it by less than `reduction` times what it first did, or than `enough`. Returns whether it
// got there.
bool find_fixed_point(const AffineMap& map, Field& x, double reduction, double enough,
                      const Poll& poll);

}  // namespace hact
