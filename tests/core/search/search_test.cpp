#include "depotwise/core/scenarios/generate.hpp"
#include "depotwise/core/search/genetic_operators.hpp"
#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/search/repair.hpp"
#include "depotwise/core/search/tuning.hpp"
#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {

/// A network too large to enumerate, in which every plan is feasible.
Case wide_case(Random& random, std::size_t centers, std::size_t scenarios) {
  Case made = random_case(random, centers, scenarios);
  for (Customer& customer : made.network.customers) customer.shortage_cost = 5;
  return made;
}

TEST(GeneticOperators, SamplingGivesEachRankItsShareToWithinOne) {
  for_seeds(20, [](Random& random) {
    const std::vector<std::size_t> chosen = sample_universally(10, 110, random);
    for (std::size_t rank = 0; rank < 10; ++rank)
      EXPECT_NEAR(std::count(chosen.begin(), chosen.end(), rank), 2 * (10 - rank), 1);
  });
}

TEST(GeneticOperators, ChangeOnlyFreeCenters) {
  Random random(1);
  Network network = wide_case(random, 40, 1).network;
  network.centers[0].status = CenterStatus::open;
  const Rig rig(supply_chain_of(network), Scenarios(network));
  Plan a = rig.space.widest();
  Plan b = rig.space.narrowest();
  exchange(rig.space, a, b, random_half(rig.space, random));
  EXPECT_TRUE(a[0] && b[0]);
  EXPECT_EQ(open_count(a) + open_count(b), 41);
  EXPECT_GT(open_count(b), 5);
  mutate(rig.space, a, 1, random);
  EXPECT_EQ(a, b);
}

TEST(PlanSpace, RepairEndsWithinTheLimitsAndRefusesNoFeasiblePlan) {
  int repaired = 0;
  for_seeds(100, [&](Random& random) {
    Case made = random_case(random, 8, 3);
    add_random_limits(made.network, random);
    const Scenarios scenarios = made.scenarios();
    const Rig rig(supply_chain_of(made.network), scenarios);
    const PlanSpace& space = rig.space;
    Plan plan = random_plan(random, 8);
    if (within_limits(made.network, plan) && !space.admits(plan)) {
      EXPECT_THAT(Solver(made.network, scenarios).scenario_profits(plan), ::testing::Contains(std::nullopt));
    }
    if (repair(space, rig.engine, plan, {}, random)) {
      EXPECT_TRUE(within_limits(made.network, plan));
      ++repaired;
    }
  });
  EXPECT_GT(repaired, 50);
}

TEST(Dshga, OneSeedGivesOneResultOnAnyNumberOfThreads) {
  for_seeds(5, [](Random& random) {
    const Case made = wide_case(random, 18, 70);
    const Scenarios scenarios = made.scenarios();
    const Objective objective = random_objective(random);
    const Result one =
        Solver(made.network, scenarios).solve(objective, {.method = Method::dshga, .threads = 1});
    const Result two =
        Solver(made.network, scenarios).solve(objective, {.method = Method::dshga, .threads = 2});
    EXPECT_EQ(one.best->plan, two.best->plan);
    EXPECT_EQ(one.best->objective, two.best->objective);
    EXPECT_EQ(one.best->worst_case_distribution, two.best->worst_case_distribution);
    EXPECT_EQ(one.best->flows.outbound, two.best->flows.outbound);
    EXPECT_EQ(one.stats.lp_solves, two.stats.lp_solves);
  });
}

TEST(Dshga, NearlyAlwaysFindsTheProvedOptimum) {
  int runs = 0;
  int misses = 0;
  for_seeds(20, [&](Random& random) {
    const Case made = wide_case(random, 24, 6);
    const Scenarios scenarios = made.scenarios();
    const Result result =
        Solver(made.network, scenarios)
            .solve({random_ambiguity(random), {.lambda = 1}}, {.generations = tuning::most_generations});
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_TRUE(result.proof->search_objective);
    misses += result.proof->improved;
    ++runs;
  });
  EXPECT_LE(misses, runs / 20);
}

TEST(Dshga, ThePapersAlgorithmRunsEveryGenerationAndKeepsItsBest) {
  Random random(3);
  const Case made = wide_case(random, 12, 5);
  const Scenarios scenarios = made.scenarios();
  const Objective objective{{.type = AmbiguityType::nominal}, {}};
  const Result paper = Solver(made.network, scenarios)
                           .solve(objective, {.method = Method::dshga,
                                              .population = 40,
                                              .generations = 60,
                                              .stall_generations = 0,
                                              .local_search = false});
  EXPECT_EQ(paper.stop_reason, StopReason::generations);
  EXPECT_EQ(paper.stats.generations, 60);
  EXPECT_EQ(paper.settings.mutation_rate, 0.05);
  EXPECT_THAT(
      paper.best->objective,
      near(Solver(made.network, scenarios).solve(objective, {.method = Method::exact}).best->objective));
}

TEST(Dshga, AStopReturnsTheBestPlanSoFar) {
  Random random(1);
  const Case made = wide_case(random, 30, 20);
  const Scenarios scenarios = made.scenarios();
  std::stop_source stop;
  std::optional<double> seen;
  const Control control{stop.get_token(), [&](const Progress& progress) {
                          if (progress.generation == 2 && stop.request_stop()) seen = progress.objective;
                        }};
  const Result result =
      Solver(made.network, scenarios).solve({}, {.generations = 1000000, .stall_generations = 0}, control);
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_EQ(result.stop_reason, StopReason::cancelled);
  EXPECT_THAT(result.best->objective, near(seen.value()));
}

TEST(Dshga, OffersGoodPlansWhileItIsStillOnASample) {
  Random random(1);
  Network network;
  for (std::size_t j = 0; j < 40; ++j) network.centers.push_back({"D" + std::to_string(j), 500, 400});
  for (std::size_t k = 0; k < 40; ++k) network.customers.push_back({"C" + std::to_string(k), 20});
  for (std::size_t n = 0; n < network.centers.size() * 40; ++n)
    network.outbound.push_back({n / 40, n % 40, 4 * random.fraction()});
  Generator generator{.count = 40, .stddev = std::vector<double>(Quantities(network).size())};
  std::fill_n(&generator.stddev[Quantities(network).index(QuantityKind::demand, 0)], 40, 2);
  const Scenarios scenarios = generate_scenarios(network, generator).scenarios;
  const Objective objective{{.type = AmbiguityType::nominal}, {.lambda = 1}};
  const Result whole =
      Solver(network, scenarios).solve(objective, {.method = Method::dshga, .population = 4});

  // The run is stopped at its first news after the plan that opens every center.
  std::stop_source stop;
  const Control control{stop.get_token(), [&](const Progress& progress) {
                          if (progress.objective.value_or(unlimited) < whole.history.front().objective)
                            stop.request_stop();
                        }};
  const Result stopped =
      Solver(network, scenarios).solve(objective, {.threads = 1, .population = 50}, control);
  EXPECT_EQ(stopped.stop_reason, StopReason::cancelled);
  EXPECT_LT(stopped.best->objective, 0.75 * whole.history.front().objective);
  EXPECT_LT(stopped.stats.plans_evaluated, whole.stats.plans_evaluated / 4);
}

TEST(Dshga, ReportsProgressBetweenImprovements) {
  Rig rig(supply_chain_of(corner_shop()), Scenarios(corner_shop()));
  const Deadline deadline;
  std::vector<Progress> reports;
  rig.control.on_progress = [&](const Progress& progress) { reports.push_back(progress); };
  Incumbent& incumbent = rig.incumbent;
  while (reports.empty() && deadline.elapsed() < 60) incumbent.count_plans(1);
  ASSERT_EQ(reports.size(), 1);
  EXPECT_EQ(reports[0].plans_evaluated, incumbent.plans_evaluated());
}

}  // namespace depotwise::testing
