#include "depotwise/core/analysis/clustering.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace depotwise::analysis_tests {
namespace {

Scenarios demands_of_one_customer(const std::vector<double>& demands) {
  const Network network{.centers = {{"A"}}, .customers = {{"x"}}, .outbound = {{}}};
  return {network,
          {Quantities(network).index(QuantityKind::demand, 0)},
          demands,
          std::vector<double>(demands.size(), 1)};
}

TEST(Clustering, FindsTheMiddleOfEachGroup) {
  const Scenarios scenarios = demands_of_one_customer({9, 1000, 10, 1001, 11, 999});
  const double stddev = std::sqrt(495.0 * 495 + 2.0 / 3);
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Clustering clustering = cluster_scenarios(scenarios, 2, seed);
    ASSERT_EQ(clustering.clusters.size(), 2);
    EXPECT_EQ(clustering.clusters[0].scenario, 1);
    EXPECT_EQ(clustering.clusters[1].scenario, 2);
    EXPECT_EQ(clustering.clusters[0].members, 3);
    EXPECT_NEAR(clustering.clusters[0].probability, 0.5, 1e-12);
    EXPECT_NEAR(clustering.distance, 4.0 / 6 / stddev, 1e-12);
  }
}

TEST(Clustering, KeepsNoMoreScenariosThanDiffer) {
  const Clustering clustering = cluster_scenarios(demands_of_one_customer({1, 5, 1, 5, 5}), 4, 1);
  EXPECT_EQ(clustering.clusters.size(), 2);
  EXPECT_EQ(clustering.distance, 0);
  EXPECT_EQ(cluster_scenarios(demands_of_one_customer({3, 3}), 4, 1).clusters.size(), 1);
}

TEST(Clustering, InAHurryStillAccountsForEveryScenario) {
  const Clustering clustering =
      cluster_scenarios(demands_of_one_customer({1, 2, 3, 4}), 3, 1, [] { return true; });
  ASSERT_EQ(clustering.clusters.size(), 1);
  EXPECT_EQ(clustering.clusters[0].members, 4);
}

}  // namespace
}  // namespace depotwise::analysis_tests
