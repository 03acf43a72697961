#include "depotwise/core/robust/separation.hpp"

#include "depotwise/core/robust/sets/tableau.hpp"
#include "depotwise/core/scenarios/generate.hpp"
#include "depotwise/tests/core/random_cases.hpp"

namespace depotwise::testing {

/// Costs that are noise, or full of ties, or linear in what varies, which pins their mean.
std::vector<double> random_costs(Random& random, const Scenarios& scenarios) {
  const Amounts draw{random};
  const bool linear = random.chance(0.2) && !scenarios.varying().empty();
  const double noise = !linear ? 100 : random.chance(0.5) ? 0 : std::pow(10, -10 * random.fraction());
  std::vector<double> costs;
  for (std::size_t s = 0; s < scenarios.size(); ++s)
    costs.push_back(-500 + draw(noise) + (linear ? 3 * scenarios.row(s)[0] : 0));
  return costs;
}

WorstCase separate(const Objective& objective, const Scenarios& scenarios, const std::vector<double>& costs) {
  const Deadline never;
  const auto set = make_ambiguity_set(objective.ambiguity, scenarios, never);
  const auto measure = make_risk_measure(objective.risk);
  const CostProfile profile(costs);
  Separation separation(profile, *measure, *set, never,
                        {scenarios.probabilities().begin(), scenarios.probabilities().end()});
  separation.solve();
  return separation.worst();
}

void maximise_against_clp(Random& random) {
  const Scenarios scenarios = random_case(random, 2, 1 + random.below(40)).scenarios();
  const Ambiguity ambiguity = random_ambiguity(random);
  const auto set = make_ambiguity_set(ambiguity, scenarios, {});
  reference::LpSet lp(ambiguity, scenarios);
  for (int round = 0; round < 4; ++round) {
    const std::vector<double> values = random_costs(random, scenarios);
    const Probabilities p = set->maximise(values, unlimited, {});
    EXPECT_THAT(expectation(p, values), near(expectation(lp.maximise(values, unlimited, {}), values), 1e-8));
    EXPECT_TRUE(lp.contains(p, 1e-9));
  }
}

TEST(AmbiguitySets, MaximiseAsClpDoes) {
  for_seeds(150, maximise_against_clp);
}

TEST(AmbiguitySets, MaximiseAsClpDoesOnEveryInstructionSet) {
  on_lesser_instruction_sets([] { for_seeds(25, maximise_against_clp); });
}

TEST(AmbiguitySets, CountTheirDegreesOfFreedom) {
  const Network network = corner_shop();
  Generator generator{.count = 40, .stddev = std::vector<double>(Quantities(network).size())};
  std::fill_n(generator.stddev.begin(), 5, 0.1);
  const Scenarios scenarios = generate_scenarios(network, generator).scenarios;
  const auto freedom = [&](const Ambiguity& ambiguity) {
    return make_ambiguity_set(ambiguity, scenarios, {})->degrees_of_freedom();
  };
  EXPECT_EQ(freedom({.moments = Moments::mean}), 39 - 5);
  EXPECT_EQ(freedom({.moments = Moments::variance}), 39 - 10);
  EXPECT_EQ(freedom({.moments = Moments::covariance}), 39 - 20);
  EXPECT_EQ(freedom({.moments = Moments::covariance, .tolerance = 1}), 39);
  EXPECT_EQ(freedom({.type = AmbiguityType::wasserstein}), 0);
}

TEST(AmbiguitySets, FindTheRankOfVeryManyDependentCovariances) {
  // Forty demands driven by two factors span 2 linear and 3 quadratic features.
  Network network = corner_shop();
  network.customers.resize(40);
  Random random(1);
  std::vector<Scenario> given(30);
  for (Scenario& scenario : given) {
    const std::array factors = {random.fraction(), random.fraction()};
    for (std::size_t k = 0; k < 40; ++k)
      scenario.changes.push_back(
          {Quantities(network).index(QuantityKind::demand, k), factors[0] * k + factors[1] * 9});
  }
  const Scenarios scenarios(network, given);
  EXPECT_EQ(make_ambiguity_set({.moments = Moments::covariance}, scenarios, {})->degrees_of_freedom(),
            29 - 5);
}

TEST(Tableau, RefactorisingKeepsThePointAndTheMaximum) {
  for_seeds(20, [](Random& random) {
    const auto vector = [&] {
      std::vector<double> values(30);
      for (double& value : values) value = random.fraction();
      return values;
    };
    Tableau origin(std::vector<double>(30, 1), 12);
    for (int row = 0; row < 6; ++row) origin.add_equality(vector());
    for (int row = 0; row < 6; ++row) origin.add_range(vector(), 0.3);
    origin.seal();
    const std::vector<double> objective = vector();
    Tableau straight = origin;
    straight.aim(objective);
    for (int step = 0; step < 15; ++step) straight.step();
    Tableau mended = straight;
    mended.refactorise(origin);
    EXPECT_THAT(mended.point(), ::testing::Pointwise(::testing::DoubleNear(1e-10), straight.point()));
    mended.aim(objective);
    while (straight.step() || mended.step()) {
    }
    EXPECT_THAT(mended.aim(objective), near(straight.aim(objective), 1e-10));
    EXPECT_LT(mended.residual(origin), 1e-11);
  });
}

TEST(Separation, FindsTheGlobalMaximumWithADistributionOfTheSet) {
  for_seeds(300, [](Random& random) {
    const Scenarios scenarios = random_case(random, 2, 2 + random.below(18)).scenarios();
    const Objective objective = random_objective(random);
    const std::vector<double> costs = random_costs(random, scenarios);
    const WorstCase worst = separate(objective, scenarios, costs);
    const reference::LpSet lp(objective.ambiguity, scenarios);
    EXPECT_TRUE(lp.contains(worst.distribution, 1e-9));
    EXPECT_THAT(worst.objective, near(reference::objective(objective.risk, costs, worst.distribution), 1e-8));
    EXPECT_GE(worst.objective, reference::worst_case(objective.risk, costs, lp, 24) -
                                   1e-8 * std::max(500.0, std::abs(worst.objective)));
  });
}

TEST(Separation, StartsAtTheNominalValueAndGrowsWithTheSet) {
  for_seeds(150, [](Random& random) {
    const Scenarios scenarios = random_case(random, 2, 2 + random.below(30)).scenarios();
    const std::vector<double> costs = random_costs(random, scenarios);
    Objective objective = random_objective(random);
    double last = reference::objective(objective.risk, costs, scenarios.probabilities());
    for (const double size : {0.0, 1e-7, 0.05, 0.3, 1.0, 4.0}) {
      objective.ambiguity.radius = objective.ambiguity.tolerance = size;
      const double value = separate(objective, scenarios, costs).objective;
      if (size == 0 && objective.ambiguity.type != AmbiguityType::moment) {
        EXPECT_THAT(value, near(last, 1e-10));
      }
      EXPECT_GE(value, last - 1e-8 * std::max(1.0, std::abs(last)));
      last = value;
    }
  });
}

TEST(Separation, FindsTheInteriorMaximumOfTwoPoints) {
  // With mass p on a cost of 9 and the rest on 0, the semi-variance is 81 p (1 − p)², highest at p = 1/3.
  const Network network = corner_shop();
  const Scenarios scenarios(network, std::vector<Scenario>{{{{0, 1}}}, {{{0, 2}}}});
  const WorstCase worst =
      separate({{.type = AmbiguityType::total_variation, .radius = 1}, {.lambda = 0}}, scenarios, {0, 9});
  EXPECT_THAT(worst.objective, near(12, 1e-8));
  EXPECT_NEAR(worst.distribution[1], 1.0 / 3, 1e-4);
}

}  // namespace depotwise::testing
