// A network with a geography, on which a search behaves as it does on real ones.
#pragma once

#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {

/// Sites and customers on a unit square, with demand that moves together. Five sites' worth of capacity is
/// needed.
inline ChainCase map_case(Random& random, std::size_t centers, std::size_t customers, std::size_t scenarios) {
  ChainCase made{{}, std::vector<Scenario>(scenarios)};
  std::vector<std::pair<double, double>> places;
  while (places.size() < centers + customers) places.push_back({random.fraction(), random.fraction()});
  const double share = 100.0 * static_cast<double>(customers) / 5;
  for (std::size_t j = 0; j < centers; ++j) {
    made.chain.centers.push_back({.id = "D" + std::to_string(j),
                                  .fixed_cost = share * (0.8 + random.fraction()),
                                  .capacity = share * (0.8 + random.fraction())});
  }
  for (std::uint32_t k = 0; k < customers; ++k) {
    made.chain.customers.push_back(
        {.id = "C" + std::to_string(k), .demands = {{50 + 100 * random.fraction(), 12, 4}}});
    for (std::uint32_t j = 0; j < centers; ++j) {
      const auto [x, y] = places[centers + k];
      made.chain.lanes(LaneKind::outbound)
          .push_back({j, k, 10 * std::hypot(x - places[j].first, y - places[j].second)});
    }
  }
  const std::size_t first = Quantities(made.chain).index(QuantityKind::demand, 0);
  for (Scenario& scenario : made.given) {
    const double market = 0.8 + 0.4 * random.fraction();
    for (std::size_t k = 0; k < customers; ++k)
      scenario.changes.push_back({first + k, made.chain.customers[k].demands[0].quantity * market *
                                                 (0.7 + 0.6 * random.fraction())});
  }
  return made;
}

}  // namespace depotwise::testing
