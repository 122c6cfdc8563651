#pragma once

#include "core/distribution/behaviour.h"

namespace hact {

// Motion with two assets: three upwind points along each, so weights are signed.
class TwoAssetMotion {
 public:
  explicit TwoAssetMotion(const Model& on);

  // Sets all rates and factors them. With a positive `slack`, a solve is an implicit step.
  void follow(const Behaviour& behaviour, double slack = 0.0, double lag = 0.0);

  // Each adds to `flow`, per unit of time. Moves are at the given speeds, in the directions of
  // `base`.
  void add_births(const Terms& terms, double births, Field& flow) const;
  void add_moves(const Behaviour& base, const Field& liquid_speed, const Field& illiquid_speed,
                 const Field& mass, Field& flow) const;
  void add_net_flow(const Behaviour& behaviour, const Field& mass, Field& flow) const;

  // Improves `mass`, which may be empty, to the stationary weights. Without a start they are those
  // of households who begin with nothing.
  void settle(const Behaviour& behaviour, double tolerance, const Poll& poll, Field& mass);
  // Fails unless net flows are within this share of the largest gross flow.
  void verify(const Behaviour& behaviour, const Field& mass, double tolerance) const;

  // Along the liquid and the illiquid asset; see Motion.
  std::array<bool, 2> uses_two_points{};
  bool is_first_order() const { return uses_two_points[0] && uses_two_points[1]; }

  const Model model;
  TwoAssetSystem system;

 private:
  struct Rates {
    int way;  // 1 or -1
    double near;
    double far;
  };

  std::array<bool, 2> oscillations(const Field& weights) const;
  Rates rates(int asset, int place, double direction, double speed) const;

  std::array<Stencil, 2> stencils_;
};

}  // namespace hact
