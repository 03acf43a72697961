// Seeded random networks, scenarios and objectives for property tests.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>
#include <cstdlib>
#include <string>

#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/solver/solver.hpp"
#include "depotwise/tests/reference/reference.hpp"

namespace depotwise::testing {

/// Runs a property on `count` seeds, or on DEPOTWISE_TEST_EFFORT times as many.
template <class Property>
void for_seeds(int count, Property property) {
  const char* effort = std::getenv("DEPOTWISE_TEST_EFFORT");
  count *= effort != nullptr ? std::stoi(effort) : 1;
  for (int seed = 1; seed <= count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    property(random);
  }
}

/// Runs a check without AVX-512, and again without AVX2 either.
template <class Check>
void on_lesser_instruction_sets(Check check) {
  constexpr auto avx512 = HWY_AVX3 | HWY_AVX3_DL;
  for (const std::int64_t disabled : {avx512, avx512 | HWY_AVX2}) {
    hwy::DisableTargets(disabled);
    check();
  }
  hwy::DisableTargets(0);
}

inline auto near(double expected, double share = 1e-7) {
  return ::testing::DoubleNear(expected, share * std::max(1.0, std::abs(expected)));
}

struct Case {
  Network network;
  std::vector<Scenario> given;

  [[nodiscard]] Scenarios scenarios() const { return {network, given}; }
};

/// Draws amounts. In a degenerate case they are a few small whole numbers, so that ties and exact fits
/// abound.
struct Amounts {
  Random& random;
  bool degenerate = random.chance(0.4);

  [[nodiscard]] double operator()(double most) const {
    return degenerate ? most / 4 * static_cast<double>(random.below(5)) : most * random.fraction();
  }
};

inline Network random_network(const Amounts& draw, std::size_t centers) {
  Random& random = draw.random;
  Network network;
  const double density = random.chance(0.5) ? 1 : 0.7;
  const double capacitated = random.chance(0.3) ? 0.5 : 0;
  const double may_go_short = static_cast<double>(random.below(3)) / 2;
  for (std::size_t i = random.below(4); i > 0; --i) {
    network.suppliers.push_back(
        {"S" + std::to_string(i), random.chance(0.2) ? unlimited : 100 + draw(400), draw(4), draw(1)});
  }
  for (std::size_t j = 0; j < centers; ++j) {
    network.centers.push_back(
        {"D" + std::to_string(j), draw(100), random.chance(0.15) ? unlimited : draw(200), draw(1)});
  }
  for (std::size_t k = 1 + random.below(random.chance(0.2) ? 11 : 5); k > 0; --k) {
    network.customers.push_back({"C" + std::to_string(k), draw(80), draw(16)});
    if (random.chance(may_go_short)) network.customers.back().shortage_cost = draw(8);
  }
  const auto connect = [&](std::vector<Lane>& lanes, std::size_t origins, std::size_t destinations) {
    for (std::size_t n = 0; n < origins * destinations; ++n) {
      if (random.chance(density))
        lanes.push_back({n / destinations, n % destinations, draw(4),
                         random.chance(capacitated) ? draw(100) : unlimited});
    }
    random.shuffle(lanes);
  };
  connect(network.inbound, network.suppliers.size(), centers);
  connect(network.outbound, centers, network.customers.size());
  return network;
}

inline Case random_case(Random& random, std::size_t centers, std::size_t scenarios) {
  const Amounts draw{random};
  Case made{random_network(draw, centers), std::vector<Scenario>(scenarios)};
  const Quantities quantities(made.network);
  const std::vector<double> base = base_values(made.network);
  const double others_vary = random.chance(0.5) ? 0 : random.chance(0.7) ? 0.08 : 1;
  for (std::size_t quantity = 0; quantity < base.size(); ++quantity) {
    if (base[quantity] == unlimited ||
        !random.chance(quantities.place(quantity).kind == QuantityKind::demand ? 0.8 : others_vary))
      continue;
    for (Scenario& scenario : made.given)
      scenario.changes.push_back({quantity, base[quantity] * (0.5 + draw(1))});
  }
  if (random.chance(0.3)) {
    for (Scenario& scenario : made.given) scenario.weight = 0.25 + draw(2);
  }
  return made;
}

inline void add_random_limits(Network& network, Random& random) {
  for (Center& center : network.centers) {
    if (random.chance(0.12)) center.status = random.chance(0.5) ? CenterStatus::open : CenterStatus::closed;
  }
  if (random.chance(0.2)) network.min_open = random.below(network.centers.size());
  if (random.chance(0.3)) network.max_open = 1 + random.below(network.centers.size());
  if (random.chance(0.3)) network.budget = 25 * static_cast<double>(2 + random.below(8));
}

inline Plan random_plan(Random& random, std::size_t centers) {
  Plan plan;
  while (plan.size() < centers) plan.push_back(random.chance(0.65));
  return plan;
}

inline Ambiguity random_ambiguity(Random& random) {
  return {static_cast<AmbiguityType>(random.chance(0.3) ? 1 : random.below(4)),
          static_cast<Moments>(random.below(3)), random.chance(0.5) ? 0 : 3 * random.fraction(),
          random.chance(0.1) ? 1 : 0.6 * random.fraction()};
}

inline Risk random_risk(Random& random) {
  const std::array lambdas = {0.0, 0.3, 0.5, 0.9, 0.99, 1.0};
  return {static_cast<Measure>(random.below(5)), lambdas[random.below(lambdas.size())],
          random.chance(0.3) ? 0.75 : 0.5 + 0.49 * random.fraction()};
}

inline Objective random_objective(Random& random) {
  return {random_ambiguity(random), random_risk(random)};
}

/// Two centers and two customers, small enough to work out by hand.
inline Network corner_shop() {
  return {.suppliers = {{"Farm", 100, 2}},
          .centers = {{"North", 30, 40, 0.5}, {"South", 50, 60}},
          .customers = {{"Ann", 30, 10}, {"Bob", 20, 10}},
          .inbound = {{0, 0, 1}, {0, 1, 1}},
          .outbound = {{0, 0, 1}, {0, 1, 2}, {1, 0, 4}, {1, 1, 3}}};
}

inline std::vector<std::string> warning_codes(const std::vector<Warning>& warnings) {
  std::vector<std::string> codes;
  codes.reserve(warnings.size());
  for (const Warning& warning : warnings) codes.push_back(warning.code);
  return codes;
}

}  // namespace depotwise::testing
