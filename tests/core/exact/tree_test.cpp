#include "depotwise/core/exact/cut_oracle.hpp"
#include "depotwise/core/exact/master/row_program.hpp"
#include "depotwise/core/exact/pruner.hpp"
#include "depotwise/tests/core/random_chains.hpp"
#include "depotwise/tests/core/search/map_case.hpp"

namespace depotwise::testing {
namespace {

const Objective cautious{{.type = AmbiguityType::total_variation, .radius = 0.05}, {Measure::cvar, 0.7, 0.9}};

LinearRow random_row(Random& random, int variables) {
  LinearRow row{.limit = std::round(40 * random.fraction() - 10)};
  for (int j = 0; j + 1 < variables; ++j) {
    if (random.chance(0.3)) continue;
    row.columns.push_back(j);
    row.values.push_back(std::round(8 * random.fraction() - 4) * 5);
  }
  if (random.chance(0.8)) {
    row.columns.push_back(variables - 1);
    row.values.push_back(-1);
  }
  return row;
}

}  // namespace

TEST(RowProgram, TheDenseTableauAgreesWithClpAsRowsAndRangesChange) {
  int infeasible = 0;
  for_seeds(60, [&](Random& random) {
    const int variables = 2 + static_cast<int>(random.below(14));
    const auto dense = dense_row_program(variables, -1000);
    std::vector<LinearRow> rows;
    for (int step = 0; step < 25; ++step) {
      dense->add(rows.emplace_back(random_row(random, variables)));
      std::vector<double> low(variables - 1);
      std::vector<double> high(variables - 1, 1);
      for (std::size_t j = 0; j < low.size(); ++j) {
        if (random.chance(0.3)) low[j] = high[j] = static_cast<double>(random.below(2));
      }
      const auto clp = clp_row_program(variables, -1000);
      for (const LinearRow& row : rows) clp->add(row);
      const std::vector<double> ours = dense->solve(low, high).point;
      const std::vector<double> expected = clp->solve(low, high).point;
      ASSERT_EQ(ours.empty(), expected.empty());
      infeasible += ours.empty();
      if (!ours.empty()) {
        EXPECT_NEAR(ours.back(), expected.back(), 1e-5);
      }
      if (const int row = static_cast<int>(random.below(rows.size()));
          rows.size() > 3 && dense->is_slack(row)) {
        dense->remove(std::array{row});
        rows.erase(rows.begin() + row);
      }
    }
  });
  EXPECT_GT(infeasible, 20);
}

TEST(MergedScenarios, NeverCostMoreThanTheScenariosTheyStandFor) {
  int compared = 0;
  for_seeds(120, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(2 + random.below(4), 1 + random.below(6), 7);
    Rig rig(made.chain, made.scenarios(), expected_cost);
    Recourse all(rig.engine, Linking::strong);
    std::vector<Cut> cuts;
    all.probe(opening_of(rig.space.widest()), &cuts);
    if (rig.program.costs_vary) return;
    std::vector<double> weights(cuts.size(), 1);
    for (double& weight : std::span(weights).subspan(1)) weight = random.chance(0.2) ? 0 : random.fraction();
    MergedScenarios merged(rig.engine, cuts, weights, 3);
    const auto sum = [](const auto& costs, std::span<const double> by) {
      double total = 0;
      for (std::size_t s = 0; s < by.size(); ++s)
        total += by[s] > 0 ? by[s] * costs[s].value_or(unlimited) : 0;
      return total;
    };
    for (int step = 0; step < 4; ++step) {
      const Opening plan = opening_of(random_plan(random, rig.space));
      const double whole = sum(all.probe(plan), weights);
      EXPECT_LE(sum(merged.recourse().probe(plan), merged.weights()), whole + 1e-6);
      compared += whole < unlimited;
    }
  });
  EXPECT_GT(compared, 100);
}

TEST(LeadingProof, OnMergedScenariosFindsWhatTheSearchAndAFullProofFind) {
  for_seeds(2, [](Random& random) {
    const ChainCase made = map_case(random, 18, 320, 40);
    const Scenarios scenarios = made.scenarios();
    const Solution led = Planner(made.chain, scenarios).solve(cautious, {.threads = 2});
    ASSERT_EQ(led.status, Status::optimal);
    EXPECT_EQ(led.settings.generations, 0U);
    EXPECT_FALSE(led.proof->search_objective);
    EXPECT_LT(led.stats.lp_solves, led.proof->cuts * scenarios.size());
    const Solution searched = Planner(made.chain, scenarios).solve(cautious, {.method = Method::dshga});
    EXPECT_LE(*led.lower_bound, searched.best->objective + 1e-6);
    EXPECT_LE(led.best->objective, searched.best->objective + 1e-6 * std::abs(led.best->objective));

    SolverOptions again = led.settings;
    again.threads = 1;
    const Solution repeated = Planner(made.chain, scenarios).solve(cautious, again);
    EXPECT_EQ(repeated.best->plan, led.best->plan);
    EXPECT_EQ(repeated.stats.lp_solves, led.stats.lp_solves);
  });
}

TEST(LeadingProof, AgreesWithThePlainModelWhereObjectivesAreWholeNumbers) {
  for_seeds(12, [](Random& random) {
    SupplyChain chain = map_case(random, 18, 12, 1).chain;
    for (std::vector<Site>* tier : {&chain.suppliers, &chain.centers}) {
      for (Site& site : *tier) {
        site.fixed_cost = std::round(site.fixed_cost / 50);
        site.capacity = std::ceil(site.capacity / 40);
        site.handling_cost = site.product_cost = {};
      }
    }
    for (DemandPoint& customer : chain.customers)
      customer.demands = {{static_cast<double>(1 + random.below(4)), 0, 30}};
    for (const LaneKind kind : lane_kinds) {
      for (Link& lane : chain.lanes(kind)) lane.cost = static_cast<double>(random.below(8));
    }
    const Scenarios certain(chain);
    Rig rig(chain, certain, expected_cost);
    ASSERT_EQ(objective_step(rig.program, *rig.measure), 1);
    const Solution solution = Planner(chain, certain).solve(expected_cost, {});
    EXPECT_EQ(solution.proof->method, ProofMethod::benders);
    expect_same_cost(objective_in(solution), reference::least_expected_cost(chain, certain));
    EXPECT_THAT(*solution.lower_bound, near(solution.best->objective));
  });
}

}  // namespace depotwise::testing
