#pragma once

#include <utility>
#include <vector>

#include "core/math/field.h"

namespace hact {

// Two income states between which households switch, in one direction at least.
struct Link {
  int first;
  int second;
  double rate;
  double rate_back;
};

// The matrix diag(slack) - Q, where Q generates jumps to the nodes within `reach` and between
// linked states. Every linear problem of the package has this form. The diagonal is never stored:
// it follows from the rates, which is what lets the solver work without subtracting. With a reach
// of 2, rates may be negative.
struct JumpSystem {
  JumpSystem(int nodes, int states, std::vector<Link> state_links, int reach = 1)
      : links(std::move(state_links)),
        up(nodes, states),
        down(nodes, states),
        switching(nodes, 2 * static_cast<int>(links.size())),
        slack(nodes, states) {
    if (reach == 2) far_up = far_down = up;
  }

  bool is_wide() const { return far_up.nodes() > 0; }

  void relink(const std::vector<Link>& others) {
    if (others.size() != links.size()) {
      switching = Field(up.nodes(), 2 * static_cast<int>(others.size()));
    }
    links = others;
  }

  std::vector<Link> links;
  Field up;
  Field down;
  Field far_up;  // To the second node on; empty with a reach of 1
  Field far_down;
  Field switching;  // Row 2k leads from links[k].first to links[k].second, row 2k + 1 back.
  Field slack;
};

}  // namespace hact
