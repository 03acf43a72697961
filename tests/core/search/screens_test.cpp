// The estimates that screen moves, held against costs whose structure is known, and against real ones.
#include "depotwise/core/search/screens.hpp"

#include <set>

#include "depotwise/core/search/swaps.hpp"
#include "depotwise/tests/core/search/map_case.hpp"

namespace depotwise::testing {
namespace {

simd::Vector random_change(Random& random, std::size_t scenarios) {
  simd::Vector costs(simd::padded(scenarios));
  for (std::size_t s = 0; s < scenarios; ++s) costs[s] = 2 * random.fraction() - 1;
  return costs;
}

double squared_error(simd::Vector estimate, const simd::Vector& truth) {
  simd::add_scaled(estimate, truth, -1);
  return simd::dot(estimate, estimate);
}

Kriging::Estimate estimate_from(Kriging& kriging, const simd::Vector& truth, std::size_t count) {
  Kriging::Estimate estimate{simd::Vector(truth.size())};
  for (const std::size_t s : kriging.next(estimate, count)) kriging.correct(estimate, truth[s]);
  return estimate;
}

const Objective spread{{.type = AmbiguityType::total_variation, .radius = 0.05}, {}};

}  // namespace

TEST(Kriging, FindsAChangeOfKnownPatternsFromAFewScenarios) {
  for_seeds(20, [](Random& random) {
    const std::size_t scenarios = 50 + random.below(200);
    const std::vector shapes{random_change(random, scenarios), random_change(random, scenarios)};
    const auto change = [&] {
      simd::Vector sum(simd::padded(scenarios));
      for (const simd::Vector& shape : shapes) simd::add_scaled(sum, shape, 2e6 * random.fraction() - 1e6);
      return sum;
    };
    std::vector<simd::Vector> seen(tuning::most_patterns);
    std::ranges::generate(seen, change);
    Kriging kriging(seen, std::vector<double>(scenarios, 1));
    const simd::Vector truth = change();
    EXPECT_LT(squared_error(estimate_from(kriging, truth, 8).change, truth), 0.01 * simd::dot(truth, truth));
  });
}

TEST(Kriging, KnowsItsErrorWhereScenariosGoTheirOwnWays) {
  double errors = 0;
  double claimed = 0;
  for_seeds(100, [&](Random& random) {
    constexpr std::size_t scenarios = 200;
    std::vector<simd::Vector> seen(tuning::most_patterns);
    std::ranges::generate(seen, [&] { return random_change(random, scenarios); });
    Kriging kriging(seen, std::vector<double>(scenarios, 1));
    const simd::Vector truth = random_change(random, scenarios);
    const simd::Vector weights = random_change(random, scenarios);
    const Kriging::Estimate estimate = estimate_from(kriging, truth, 64);
    EXPECT_GT(kriging.unexplained(estimate), tuning::most_unexplained);
    errors += std::pow(simd::dot(estimate.change, weights) - simd::dot(truth, weights), 2);
    claimed += kriging.variance(estimate, weights);
  });
  EXPECT_NEAR(errors / claimed, 1, 0.4);
}

TEST(Kriging, IsExactOnceEveryScenarioIsSolvedWhateverItHasSeen) {
  for_seeds(30, [](Random& random) {
    const std::size_t scenarios = 1 + random.below(70);
    std::vector<simd::Vector> seen(random.below(5), random_change(random, scenarios));
    seen.emplace_back(simd::padded(scenarios));
    Kriging kriging(seen, std::vector<double>(scenarios, 1));
    const simd::Vector truth = random_change(random, scenarios);
    const Kriging::Estimate estimate = estimate_from(kriging, truth, scenarios);
    EXPECT_EQ(estimate.change, truth);
    EXPECT_EQ(kriging.variance(estimate, truth), 0);
  });
}

TEST(Surrogate, ForecastsTheSwapsOfAPlanFromOtherSwaps) {
  for_seeds(5, [](Random& random) {
    const ChainCase made = map_case(random, 20, 40, 30);
    Rig rig(made.chain, made.scenarios());
    const auto observe = [&](const Plan& plan) {
      ObservedPlan seen{{rig.space, plan}, simd::Vector(simd::padded(rig.scenarios.size()))};
      std::ranges::transform(Recourse(rig.engine).evaluate(plan).value(), seen.costs.begin(),
                             [&](double cost) { return cost - rig.program.first_stage.cost_of(plan); });
      return seen;
    };
    Plan leader(20);
    std::fill_n(leader.begin(), 4, true);
    const ObservedPlan origin = observe(leader);
    Surrogate surrogate(origin);
    EXPECT_EQ(surrogate.unit_variance(), unlimited);
    double errors = 0;
    double changes = 0;
    for (std::size_t known = 0;
         const Move& move : moves_in(Neighbourhood::swaps, rig.space, leader, random)) {
      const ObservedPlan seen = observe(rig.space.moved(leader, move));
      simd::Vector change = seen.costs;
      simd::add_scaled(change, origin.costs, -1);
      if (++known > 48) {
        errors += squared_error(surrogate.forecast(seen.footprint).change, change);
        changes += simd::dot(change, change);
      }
      surrogate.add(seen);
      EXPECT_LT(surrogate.forecast(seen.footprint).doubt, 2 * tuning::least_doubt);
    }
    EXPECT_LT(errors, 0.3 * changes);
  });
}

TEST(Neighbourhoods, HoldEveryPlanWithinTwoStepsOnce) {
  Random random(1);
  const ChainCase made = map_case(random, 9, 3, 1);
  const Rig rig(made.chain, made.scenarios());
  const Plan plan = random_plan(random, rig.space);
  std::multiset<Plan> near;
  for (const Neighbourhood kind : {Neighbourhood::singles, Neighbourhood::swaps, Neighbourhood::pairs}) {
    for (const Move& move : moves_in(kind, rig.space, plan, random)) {
      const Plan moved = rig.space.moved(plan, move);
      EXPECT_EQ(open_count(moved) == open_count(plan), kind == Neighbourhood::swaps);
      near.insert(moved);
    }
  }
  EXPECT_EQ(near.size(), 9 + 9 * 8 / 2);
  EXPECT_EQ(std::set(near.begin(), near.end()).size(), near.size());
}

TEST(Forecasts, LeadToTheOptimumOfEachMeasureOfSpreadWithFewScenariosSolved) {
  constexpr std::size_t scenarios = 100;
  Random random(1);
  const ChainCase made = map_case(random, 12, 80, scenarios);
  const Scenarios drawn = made.scenarios();
  Planner prover(made.chain, drawn);
  for (const Measure measure : {Measure::semi_variance, Measure::variance, Measure::value_at_risk}) {
    const Objective objective{spread.ambiguity, {measure}};
    ASSERT_TRUE(follows_forecasts(Rig(made.chain, drawn, objective).workspace));
    const Solution found = Planner(made.chain, drawn).solve(objective, {.method = Method::dshga});
    EXPECT_LT(found.stats.lp_solves, found.stats.plans_evaluated * scenarios / 2);
    const Solution proved = prover.solve(objective, {.method = Method::exact});
    EXPECT_EQ(proved.status, Status::optimal);
    EXPECT_THAT(found.best->objective, near(proved.best->objective));
  }
}

TEST(Forecasts, GiveOneResultOnAnyNumberOfThreads) {
  for_seeds(2, [](Random& random) {
    const ChainCase made = map_case(random, 24, 60, 100);
    const Scenarios scenarios = made.scenarios();
    ASSERT_TRUE(follows_forecasts(Rig(made.chain, scenarios, spread).workspace));
    const auto on = [&](std::size_t threads) {
      return Planner(made.chain, scenarios)
          .solve(spread, {.method = Method::dshga, .threads = threads, .generations = 2});
    };
    const Solution one = on(1);
    const Solution two = on(2);
    EXPECT_EQ(one.best->plan, two.best->plan);
    EXPECT_EQ(one.best->objective, two.best->objective);
    EXPECT_EQ(one.stats.lp_solves, two.stats.lp_solves);
  });
}

}  // namespace depotwise::testing
