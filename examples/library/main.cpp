// Solves the network of examples/small.json with the library alone.
#include <iostream>
#include <vector>

#include "depotwise/core/solver/solver.hpp"

int main() {
  using namespace depotwise;

  const Network network{
      .suppliers = {{.id = "Plant", .product_cost = 3}},
      .centers = {{"North", 95, 100}, {"South", 95, 100}, {"Hub", 100, 200}},  // Id, fixed cost, capacity.
      .customers = {{"Hilltown", 50, 10}, {"Seaport", 50, 10}},                // Id, demand, price.
      .inbound = {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}},                            // From, to, cost.
      .outbound = {{0, 0, 1}, {0, 1, 4}, {1, 0, 4}, {1, 1, 1}, {2, 0, 2}, {2, 1, 2}}};

  const Quantities quantities(network);
  const auto both_demand = [&](double demand, double probability) {
    return Scenario{.changes = {{quantities.index(QuantityKind::demand, 0), demand},
                                {quantities.index(QuantityKind::demand, 1), demand}},
                    .weight = probability};
  };
  const Scenarios scenarios(network,
                            std::vector{both_demand(20, 0.25), both_demand(50, 0.5), both_demand(80, 0.25)});

  const Result result = Solver(network, scenarios)
                            .solve({.ambiguity = {.type = AmbiguityType::total_variation, .radius = 0.2},
                                    .risk = {.lambda = 1}});
  if (!result.best) return 1;
  for (const std::string& id : open_ids(network, result.best->plan)) std::cout << "open " << id << '\n';
  std::cout << "worst-case profit " << result.best->worst_case_profit << '\n';
}
