// Scenario reduction: k-means on the standardised scenarios, with each cluster's most central member standing
// for it. Stand-ins are real scenarios, not averages, so an outage stays an outage.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "depotwise/core/scenarios/scenarios.hpp"

namespace depotwise {

struct Cluster {
  std::size_t scenario = 0;  ///< The stand-in.
  double probability = 0;
  std::size_t members = 0;
};

struct Clustering {
  std::vector<Cluster> clusters;  ///< In the order of their stand-ins.
  double distance = 0;            ///< The Wasserstein distance from all the scenarios to the stand-ins.
};

/// At most `count` clusters; fewer if scenarios repeat. Once `hurry` says so, it settles for what it has.
Clustering cluster_scenarios(
    const Scenarios& scenarios, std::size_t count, std::uint64_t seed,
    const std::function<bool()>& hurry = [] { return false; });

Scenarios stand_ins(const Scenarios& scenarios, const Clustering& clustering);

}  // namespace depotwise
