// Networks large enough to switch on each of the search's screens, whose plans are then held against a proof.
#include <numeric>

#include "depotwise/core/analysis/inquiry.hpp"
#include "depotwise/core/search/dshga.hpp"
#include "depotwise/core/search/tuning.hpp"
#include "depotwise/core/solver/audit.hpp"
#include "depotwise/core/solver/sketch.hpp"
#include "depotwise/tests/core/search/map_case.hpp"

namespace depotwise::testing {

const Objective balanced{{.type = AmbiguityType::total_variation, .radius = 0.05}, {Measure::cvar, 0.7, 0.9}};

Solution expect_the_search_to_find_what_is_proved(const ChainCase& made, const Objective& objective) {
  const Scenarios scenarios = made.scenarios();
  Solution solution =
      Planner(made.chain, scenarios)
          .solve(objective,
                 {.method = Method::exact, .population = 6, .generations = 20, .stall_generations = 2});
  EXPECT_EQ(solution.status, Status::optimal);
  EXPECT_THAT(solution.proof->search_objective.value(), near(solution.best->objective, 1e-6));
  return solution;
}

TEST(Screens, RacesSamplesAndDontLookBitsLoseNothing) {
  const std::size_t scenarios = 190;
  for_seeds(1, [&](Random& random) {
    const Solution solution = expect_the_search_to_find_what_is_proved(
        map_case(random, tuning::sites_all_near + 2, tuning::customers_for_a_sample, scenarios), balanced);
    EXPECT_LT(solution.stats.lp_solves, solution.stats.plans_evaluated * scenarios / 2);
  });
}

TEST(Screens, TheStandInForACostlySetLosesNothing) {
  for_seeds(1, [](Random& random) {
    const ChainCase made = map_case(random, 11, 20, 30);
    const Objective objective{{.moments = Moments::mean, .tolerance = 1}, {.lambda = 0.9999}};
    Rig rig(made.chain, made.scenarios(), objective);
    rig.workspace.costly_separation = true;
    run_dshga(rig.workspace,
              {.population = 4, .generations = 2, .mutation_rate = 0.2, .stall_generations = 1});
    EXPECT_THAT(rig.incumbent.objective(),
                near(Planner(rig.chain, rig.scenarios).solve(objective, proof_alone).best->objective, 1e-6));
  });
}

TEST(Screens, TheEstimateOfSourcesLosesNothing) {
  for_seeds(2, [](Random& random) {
    ChainCase made = map_case(random, tuning::nearest_sources + 2, 20, 2);
    for (DemandPoint& customer : made.chain.customers) {
      customer.single_source = true;
      if (made.chain.centers[0].capacity > 500) customer.demands[0].shortage_cost.reset();
    }
    EXPECT_EQ(expect_the_search_to_find_what_is_proved(made, expected_cost).proof->method,
              ProofMethod::lagrangian);
    made.chain.customers[0].single_source = false;
    EXPECT_EQ(expect_the_search_to_find_what_is_proved(made, expected_cost).proof->method, ProofMethod::cbc);
  });
}

TEST(Sketch, KeepsTheDemandAndGivesAFairPlan) {
  Random random(1);
  const ChainCase made = map_case(random, 15, 2 * tuning::sketch_customers, 2);
  const Rig rig(made.chain, made.scenarios(), expected_cost);
  const SupplyChain sketch = sketch_of(rig.program, tuning::sketch_customers);
  EXPECT_LE(sketch.customers.size(), tuning::sketch_customers);
  const Scenarios mean(sketch);
  EXPECT_THAT(Program(sketch, mean).totals(0).units,
              near(rig.program.totals(rig.program.mean_scenario()).units));

  Planner planner(rig.chain, rig.scenarios);
  const Plan rough = Planner(sketch, mean).solve(expected_cost, {.method = Method::exact}).best->plan;
  EXPECT_THAT(planner.objective_of(expected_cost, rough).value(),
              near(planner.solve(expected_cost, {.method = Method::exact}).best->objective, 0.01));
}

TEST(Audit, WithoutTimeForClpTheFiguresAreTheSame) {
  Random random(2);
  const ChainCase made = map_case(random, 8, 30, 20);
  const Rig rig(made.chain, made.scenarios(), expected_cost);
  const Audit checked = audit_plan(*rig.stage, rig.space.widest());
  const Audit hurried = audit_plan(*rig.stage, rig.space.widest(), Deadline({}, 0));
  EXPECT_EQ(std::pair(checked.checked, hurried.checked), std::pair(20UL, 0UL));
  EXPECT_THAT(hurried.costs, ::testing::Pointwise(::testing::DoubleNear(1e-6), checked.costs));
  EXPECT_THAT(hurried.peak_throughput,
              ::testing::Pointwise(::testing::DoubleNear(1e-6), checked.peak_throughput));
  EXPECT_FALSE(audit_plan(*rig.stage, rig.space.widest(), {}, Deadline({}, 0)).usable());
}

TEST(TimeLimit, OneTooShortForASearchStillChoosesAndSaysSo) {
  Random random(3);
  const ChainCase made = map_case(random, 12, 400, 200);
  const Scenarios scenarios = made.scenarios();
  const Solution hurried =
      Planner(made.chain, scenarios).solve(balanced, {.threads = 1, .time_limit_seconds = 1e-3});
  EXPECT_EQ(hurried.stop_reason, StopReason::time_limit);
  ASSERT_THAT(warning_codes(hurried.warnings), ::testing::Contains("no_search"));
  EXPECT_THAT(hurried.warnings[0].message, ::testing::HasSubstr("needs a time limit of about"));
  EXPECT_FALSE(hurried.lower_bound);
}

TEST(TimeLimit, APlanIsReportedThoughItsSetCannotBeBuiltInTime) {
  Random random(3);
  const ChainCase made = map_case(random, 3, 700, 2000);
  const Scenarios scenarios = made.scenarios();
  const Solution hurried =
      Planner(made.chain, scenarios).evaluate({}, Plan(3, true), {.time_limit_seconds = 0.3});
  ASSERT_TRUE(hurried.best);
  const std::vector<double>& p = hurried.best->worst_case_distribution;
  EXPECT_THAT(std::reduce(p.begin(), p.end()), near(1));
  for (std::size_t s = 0; s < p.size(); ++s)
    EXPECT_TRUE(p[s] == 0 || !std::isnan(hurried.best->scenario_profit[s]));
}

TEST(Studies, AStopDuringAStudyKeepsTheFinishedResult) {
  Random random(4);
  const ChainCase made = map_case(random, 10, 20, 10);
  const Scenarios scenarios = made.scenarios();
  const Inquiry inquiry{{.objective = balanced, .studies = Studies{.lambda_sweep = Sweep{{0, 0.3, 1}}}}};
  std::stop_source stop;
  const Analysis stopped = answer(made.chain, scenarios, inquiry,
                                  {stop.get_token(), [&](const Progress& progress, const Step& step) {
                                     if (step.study != Study::search && progress.phase == Phase::searching)
                                       stop.request_stop();
                                   }});
  EXPECT_EQ(stopped.solution.status, Status::optimal);
  EXPECT_EQ(stopped.solution.stop_reason, StopReason::cancelled);
  EXPECT_EQ(stopped.solution.best->objective, Planner(made.chain, scenarios).solve(balanced).best->objective);
  EXPECT_FALSE(stopped.findings->complete);
}

}  // namespace depotwise::testing
