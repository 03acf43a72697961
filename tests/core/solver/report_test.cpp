#include <numeric>

#include "depotwise/tests/core/random_cases.hpp"

namespace depotwise::testing {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(Report, MatchesAHandCalculation) {
  const Network network = corner_shop();
  const Scenarios scenarios(network);
  const PlanReport report = *Solver(network, scenarios).evaluate({}, {true, true}).best;
  // North is full with Ann's 30 and half of Bob's 20. One more unit there saves 3 − (2 + 0.5) on South.
  EXPECT_THAT(report.flows.outbound, ElementsAre(30, 10, 0, 10));
  EXPECT_THAT(report.expected_profit, near(500 - 80 - 100 - 50 - 20 - 80));
  EXPECT_THAT(report.centers[0].capacity_value, near(0.5));
  EXPECT_EQ(report.centers[0].utilisation, 1);
  EXPECT_EQ(report.centers[1].capacity_value, 0);
}

TEST(Report, CapacityThatJustFitsIsWorthNothingMore) {
  Network network = corner_shop();
  network.centers[0].capacity = 50;
  const Scenarios scenarios(network);
  EXPECT_EQ(Solver(network, scenarios).evaluate({}, {true, true}).best->centers[0].capacity_value, 0);
}

TEST(Report, ItsPartsAddUp) {
  for_seeds(80, [](Random& random) {
    Case made = random_case(random, 5, 1 + random.below(12));
    const Scenarios scenarios = made.scenarios();
    const Objective objective = random_objective(random);
    const Result result = Solver(made.network, scenarios).evaluate(objective, random_plan(random, 5));
    if (!result.best) {
      EXPECT_GT(result.infeasibility.value().shortfall, 0);
      return;
    }
    const PlanReport& report = *result.best;
    const CostBreakdown& c = report.costs;
    EXPECT_THAT(
        c.revenue - c.fixed - c.product - c.processing - c.inbound - c.handling - c.outbound - c.shortage,
        near(report.expected_profit));
    std::vector<double> costs = report.scenario_profit;
    for (double& cost : costs) cost = -cost;
    reference::LpSet set(objective.ambiguity, scenarios);
    EXPECT_THAT(-report.worst_case_profit, near(expectation(set.maximise(costs, unlimited, {}), costs)));
    EXPECT_TRUE(set.contains(report.worst_case_distribution, 1e-9));
    EXPECT_LE(report.fill_rate.worst_case, report.fill_rate.expected + 1e-9);
  });
}

TEST(Report, CapacityValueIsTheGainFromALittleMore) {
  for_seeds(40, [](Random& random) {
    Network network = random_network(Amounts{random}, 4);
    for (Customer& customer : network.customers) customer.shortage_cost = 3;
    const auto evaluate = [&] {
      return *Solver(network, Scenarios(network)).evaluate({}, Plan(4, true)).best;
    };
    const PlanReport before = evaluate();
    network.centers[0].capacity += 1e-3;
    EXPECT_NEAR(before.centers[0].capacity_value,
                (evaluate().expected_profit - before.expected_profit) / 1e-3, 1e-5);
  });
}

TEST(Report, ReorderingNodesAndScenariosChangesNoValue) {
  for_seeds(60, [](Random& random) {
    Case made = random_case(random, 5, 2 + random.below(14));
    const Objective objective = random_objective(random);
    Plan plan = random_plan(random, 5);
    const auto value = [&] { return Solver(made.network, made.scenarios()).objective_of(objective, plan); };
    const std::optional<double> before = value();

    Network& network = made.network;
    const std::array counts = {network.customers.size(), network.suppliers.size(), network.centers.size()};
    std::reverse(network.customers.begin(), network.customers.end());
    std::reverse(network.suppliers.begin(), network.suppliers.end());
    std::reverse(network.centers.begin(), network.centers.end());
    std::reverse(plan.begin(), plan.end());
    for (Lane& lane : network.inbound)
      lane = {counts[1] - 1 - lane.from, counts[2] - 1 - lane.to, lane.cost, lane.capacity};
    for (Lane& lane : network.outbound)
      lane = {counts[2] - 1 - lane.from, counts[0] - 1 - lane.to, lane.cost, lane.capacity};
    const Quantities quantities(network);
    for (Scenario& scenario : made.given) {
      for (Scenario::Change& change : scenario.changes) {
        const auto [kind, item] = quantities.place(change.quantity);
        if (kind >= QuantityKind::demand)
          change.quantity = quantities.index(kind, counts[static_cast<int>(kind) - 2] - 1 - item);
      }
    }
    random.shuffle(made.given);
    ASSERT_EQ(value().has_value(), before.has_value());
    if (before) {
      EXPECT_THAT(*value(), near(*before, 2e-8));
    }
  });
}

/// Opening nothing loses 1 a unit in both scenarios alike; the center earns far more, but unevenly.
Case steady_loss_or_uneven_gain() {
  const Network network{
      .centers = {{"Hub", 10}}, .customers = {{"Ann", 100, 10, 1}}, .outbound = {{0, 0, 1}}};
  return {network, {{{{0, 1}}}, {{{0, 7}}}}};
}

TEST(Warnings, NameAPlanThatEarnsMoreEverywhere) {
  const Case made = steady_loss_or_uneven_gain();
  const Scenarios scenarios = made.scenarios();
  Solver solver(made.network, scenarios);
  const Result result = solver.solve({{.type = AmbiguityType::nominal}, {}});
  EXPECT_EQ(result.best->plan, Plan{false});
  ASSERT_THAT(warning_codes(result.warnings), ElementsAre("dominated_plan", "risk_outweighs_profit"));
  EXPECT_THAT(result.warnings[0].message,
              ::testing::HasSubstr("Opening Hub instead earns more in every scenario, 690 more"));
  EXPECT_THAT(solver.solve({{.type = AmbiguityType::nominal}, {Measure::semi_deviation, 0.5}}).warnings,
              IsEmpty());
}

TEST(Warnings, SayWhenTheSetIsOneDistribution) {
  const Case made = steady_loss_or_uneven_gain();
  const Scenarios scenarios = made.scenarios();
  const Result result = Solver(made.network, scenarios).solve({});
  EXPECT_EQ(result.stats.degrees_of_freedom, 0);
  EXPECT_THAT(warning_codes(result.warnings), Contains("single_distribution"));
}

TEST(BestPlans, AreRankedAndExact) {
  const Network network = corner_shop();
  const Scenarios scenarios(network);
  Solver solver(network, scenarios);
  solver.solve({{}, {.lambda = 1}});
  const std::vector<RankedPlan> ranked = solver.best_plans({{}, {.lambda = 1}}, 5);
  ASSERT_EQ(ranked.size(), 2);
  EXPECT_THAT(ranked[0].objective, near(-170));
  EXPECT_THAT(ranked[1].objective, near(-120));
}

TEST(Solver, PricesNothingAfterAStop) {
  const Network network = corner_shop();
  const Scenarios scenarios(network);
  const Plan plan{true, true};
  std::stop_source stop;
  stop.request_stop();
  EXPECT_THAT(Solver(network, scenarios).scenario_profits(plan, {}, {stop.get_token()}),
              ::testing::IsEmpty());
  EXPECT_EQ(Solver(network, scenarios).objective_of({}, plan, unlimited, {}, {stop.get_token()}),
            std::nullopt);
  EXPECT_THAT(Solver(network, scenarios).scenario_profits(plan), ::testing::SizeIs(1));
}

}  // namespace depotwise::testing
