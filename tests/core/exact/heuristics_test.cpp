#include "depotwise/core/exact/cut_descent.hpp"
#include "depotwise/core/exact/neighbourhoods.hpp"
#include "depotwise/core/search/swaps.hpp"
#include "depotwise/tests/core/random_chains.hpp"
#include "depotwise/tests/core/search/map_case.hpp"

namespace depotwise::testing {
namespace {

double expected_cost_of(Rig& rig, const Plan& plan) {
  const std::optional<Costs> costs =
      rig.space.admits(plan) ? Recourse(rig.engine).evaluate(plan) : std::nullopt;
  return costs ? rig.measure->objective(CostProfile(*costs), rig.scenarios.probabilities()) : unlimited;
}

std::size_t free_flags(const Box& box) {
  std::size_t count = 0;
  for (std::size_t j = 0; j < box.low.size(); ++j) count += box.low[j] < box.high[j];
  return count;
}

}  // namespace

TEST(CutDescent, EndsWhereNoChangeOrSwapPays) {
  int improved = 0;
  for_seeds(150, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(2 + random.below(4), 1 + random.below(8), 3, 0);
    Rig rig(made.chain, made.scenarios(), expected_cost);
    CutOracle oracle(rig.workspace);
    const Probe first = oracle.probe(opening_of(rig.space.widest()));
    if (!first.feasible) return;
    Proof proof;
    NodeSolver solver(rig.workspace, oracle, first.cut, proof);
    solver.settle(rig.space.roomiest());
    if (!rig.incumbent.best()) return;

    CutDescent descent(rig.workspace, solver, 0);
    const double before = rig.incumbent.objective();
    descent.run(Opening(solver.flags(), 0.5), random);
    const double after = rig.incumbent.objective();
    improved += after < before;
    const Plan end = rig.incumbent.best()->plan;
    for (const Neighbourhood kind : {Neighbourhood::singles, Neighbourhood::swaps}) {
      for (const Move& move : moves_in(kind, rig.space, end, random))
        EXPECT_GE(expected_cost_of(rig, rig.space.moved(end, move)), after - 2 * tie_tolerance(after));
    }

    descent.run(Opening(solver.flags(), 0.5), random);
    EXPECT_THAT(expected_cost_of(rig, rig.incumbent.best()->plan), near(rig.incumbent.objective()));
    EXPECT_LE(rig.incumbent.objective(), after + tie_tolerance(after));
  });
  EXPECT_GT(improved, 30);
}

TEST(Neighbourhoods, HoldThePlanAndFreeMoreSitesWhileSearchesFinish) {
  Random random(1);
  const Decisions decisions(map_case(random, 100, 1, 1).chain);
  const Box whole{Opening(100, 0), Opening(100, 1)};
  Plan plan(100);
  Opening optimum(100);
  for (std::size_t j = 0; j < 80; ++j) {
    plan[j] = random.chance(0.3);
    optimum[j] = 0.5;
  }
  Neighbourhoods neighbourhoods;
  const auto draw = [&] {
    const Box box = neighbourhoods.draw(whole, decisions, plan, optimum, random);
    for (std::size_t j = 0; j < 100; ++j) EXPECT_EQ(plan[j] ? box.high[j] : box.low[j], plan[j] ? 1 : 0);
    // Neither the plan nor the optimum has a use for these.
    EXPECT_THAT(std::vector(box.high.begin() + 80, box.high.end()), ::testing::Each(0));
    return free_flags(box);
  };
  const std::size_t at_first = draw();
  neighbourhoods.adapt(true);
  EXPECT_GT(draw(), at_first);
  for (int search = 0; search < 50; ++search) neighbourhoods.adapt(false);
  EXPECT_EQ(draw(), tuning::least_freed_sites);
}

}  // namespace depotwise::testing
