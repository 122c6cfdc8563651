#pragma once

#include <optional>

#include "core/dynamics/economy.h"

namespace hact {

// What a linear response leaves out although it is of first order in the response.
struct Omission {
  int equation;  // Or -1 for households' other income
  int date;
  int parameter;  // The variable whose path changes the equation's slopes, or -1 for a kink
};

// `deviations` times `size` are the response, by input of the economy's equations.
std::optional<Omission> find_omission(const Economy& economy, const Table& deviations, double size);

}  // namespace hact
