#pragma once

// Tolerances that several files share. Each of the others is named in its own file.

namespace hact {

// Stands in for zero in a logarithm or a divisor, safely above the denormal numbers.
inline constexpr double kTiny = 1e-300;
// The log of nothing: so low that any power of it is lost to rounding, yet finite.
inline constexpr double kLogOfNothing = -1e100;
// What rounding may leave of a sum over all nodes, relative to that sum.
inline constexpr double kSumRounding = 1e-14;

}  // namespace hact
