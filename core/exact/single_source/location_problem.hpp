// A network as the problem of single-source capacitated facility location: open some *depots*, and give each
// customer to one of them. Its costs are means over the scenarios, under given weights.
//
// A network is such a problem if every customer has one source, its suppliers are settled, no lane's cost
// varies, it has no transfers or service rules, and no capacity can bind but those that sites have in all.
#pragma once

#include <vector>

#include "depotwise/core/program/demand_table.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise::location {

/// For each customer of a problem, one of its pairings.
using Assignment = std::vector<Index>;

struct LocationProblem {
  /// A way for a product to reach a depot and pass through it.
  struct Supply {
    Index supplier = absent;  ///< In `suppliers`.
    Index product = 0;
    double cost = 0;  ///< For each unit.
  };
  /// A site at one size. The last depot stands for having no source.
  struct Depot {
    Change opening;  ///< Its `choice` is the site, which need not be one of the space's choices.
    double cost = 0;
    double capacity = unlimited;  ///< In the busiest scenario.
    IndexRange pairings;
    bool forced = false;
    const Bundle* bundle = nullptr;  ///< If it is a center.
    std::vector<Supply> supplies;
  };
  struct Customer {
    std::size_t number = 0;  ///< In the supply chain. Those without any demand are left out here.
    double volume = 0;       ///< In the mean scenario.
    double required = 0;     ///< The volume that it must get in the busiest scenario.
    double unserved_cost = 0;

    /// Whether it may get nothing at all.
    [[nodiscard]] bool may_go_short() const { return unserved_cost < unlimited; }
  };
  /// A customer at a depot.
  struct Pairing {
    Index customer = 0;
    Index depot = 0;
    double cost = 0;  ///< Of all of its demand, if capacity were no object.
  };

  static bool fits(const PlanSpace& space);
  /// The space must fit, and outlive the problem. The table's weights sum to 1.
  static LocationProblem of(const PlanSpace& space, const DemandTable& table);

  std::vector<Depot> depots;
  std::vector<Customer> customers;
  std::vector<Pairing> pairings;         ///< By depot, and then by customer.
  std::vector<double> lane_costs;        ///< By pairing and product, for each unit.
  std::vector<const Bundle*> suppliers;  ///< Those that are open.
  std::vector<Rule> rules;               ///< Their flags are depots, and none is an equality.
  double constant = 0;                   ///< Closing costs, less revenue.

  /// Whether each depot is a knapsack with an item for each customer: nothing varies, no supplier can run
  /// out, and a customer that may go short buys one product.
  bool knapsacks = false;
  /// Whether any two plans differ in cost by a whole number.
  bool whole_costs = false;

  /// No plan costs less.
  [[nodiscard]] double floor() const;

  /// The plan of the space that the problem was made of. The assignment may be to depots that are closed.
  [[nodiscard]] Plan plan_of(const PlanSpace& space, const Plan& open, const Assignment& assignment) const;
};

}  // namespace depotwise::location
