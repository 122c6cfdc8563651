#pragma once

#include <optional>
#include <vector>

#include "core/distribution/population.h"

namespace hact {

struct Interval {
  double low;
  double high;
};

// A value for each of a market's unknowns, or for each of its conditions.
using Point = std::vector<double>;

// The exact derivatives of a market's excess at one point.
struct MarketJacobian {
  Square by_unknown;           // With households' means held still
  std::vector<Means> by_mean;  // By condition
  Point units;                 // Typical sizes there: of the unknowns,
  Point sizes;                 // and of the terms of each condition
  std::vector<bool> is_faced;  // By unknown: whether it bears on households
};

// All that the equilibrium search asks of a market. Its first unknown is an interest rate, unless
// it has a guess of its own.
class Market {
 public:
  Market() = default;
  Market(const Market&) = default;
  Market& operator=(const Market&) = default;
  virtual ~Market() = default;

  // The means that excess() reads.
  virtual MeanList reads() const = 0;
  virtual TermsByType terms(const Point& unknowns) const = 0;
  // Zero in equilibrium. With one unknown, it is positive where households hold more than the
  // market takes, and usually rises with r. It is not finite where prices do not exist.
  virtual Point excess(const Point& unknowns, const Means& households) const = 0;

  // Without one, searches difference the excess.
  virtual std::optional<MarketJacobian> jacobian(const Point& /*unknowns*/,
                                                 const Means& /*households*/) const {
    return std::nullopt;
  }

  // The open range of rates at which prices exist.
  virtual Interval rates() const = 0;
  // Guesses of all unknowns that go with a rate, the likeliest first.
  virtual std::vector<Point> guesses(double r) const { return {{r}}; }
  // Guesses of its own, the likeliest first. With any, its rates are never asked for.
  virtual std::vector<Point> own_guesses() const { return {}; }
  // Whether its first unknowns are r and the premium of an illiquid asset.
  virtual bool prices_illiquid() const { return false; }
  // A typical size of a change in each unknown.
  virtual Point units() const = 0;
};

}  // namespace hact
