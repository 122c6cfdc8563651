#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/model/grid.h"
#include "core/model/life_cycle.h"
#include "core/model/terms.h"

namespace hact {

struct Preferences {
  double gamma;
  double psi;

  // The exponents of the certainty equivalent and of the aggregator over time.
  double risk_power() const { return 1.0 - gamma; }
  double time_power() const { return 1.0 - 1.0 / psi; }
  double theta() const { return time_power() / risk_power(); }
};

enum class Hours { kFixed, kSeparable, kGhh, kLeisure };

// Fills a table of further income, by the given wealth and by state.
using OtherIncome = std::function<void(const Terms&, const Nodes&, Field&)>;

// What a household has beyond the paper's. The numbers that go with these are in Terms.
struct Parts {
  Hours hours = Hours::kFixed;
  bool risky = false;
  bool illiquid = false;
  bool mortal = false;
  bool annuities = false;
  OtherIncome other_income;
  std::shared_ptr<const LifeCycle> life;  // Empty unless the problem depends on age

  // Whether wealth can have a Pareto tail. The grid's top then stands for all wealth beyond it.
  bool open_top() const { return !illiquid && (risky || mortal || other_income != nullptr); }
};

class OwnMeans;

// What stays the same about one type of household, whatever the prices and the date.
struct Model {
  Preferences preferences;
  Terms own;  // Its own parameters, before a market adds prices
  Nodes wealth;
  int order = 1;
  Parts parts = {};
  GridSpec grid = {};
  std::optional<double> given_upper = {};  // The user's; an automatic one is in `grid` once chosen.
  double share = 1.0;                      // Of the population

  // With an illiquid asset, `wealth` is the liquid one, and tables have a row for each state and
  // each of these nodes, which are their layers.
  Nodes illiquid = {};
  GridSpec illiquid_grid = {};
  std::optional<double> given_illiquid_upper = {};

  std::shared_ptr<const OwnMeans> own_means = {};  // Any that the user has written

  int nodes() const { return static_cast<int>(wealth.size()); }
  int states() const { return own.income->states(); }
  int layers() const { return illiquid.empty() ? 1 : static_cast<int>(illiquid.size()); }
  int rows() const { return states() * layers(); }
  Field field() const { return {nodes(), rows()}; }
  Model on(Nodes other) const {
    Model moved = *this;
    moved.wealth = std::move(other);
    return moved;
  }
  Model on(const GridSpec& other) const {
    Model moved = on(make_nodes(other));
    moved.grid = other;
    return moved;
  }

  // Calls visit(node, row) everywhere, by row and then by node. With one asset, rows are states.
  template <class Visit>
  void each(Visit visit) const {
    const int node_count = nodes(), row_count = rows();
    for (int j = 0; j < row_count; ++j) {
      for (int i = 0; i < node_count; ++i) visit(i, j);
    }
  }

  // What wealth earns after tax, with any annuity.
  double net_return(const Terms& terms) const {
    return (1.0 - terms.capital_tax) * terms.r + (parts.annuities ? terms.mortality : 0.0);
  }
  double illiquid_return(const Terms& terms) const {
    return net_return(terms) + terms.net_premium();
  }
};

}  // namespace hact
