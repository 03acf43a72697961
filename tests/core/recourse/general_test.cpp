#include "depotwise/core/recourse/network/network_stage.hpp"
#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {

TEST(LpStage, AgreesWithThePlainModelOnAnyMixOfFeatures) {
  int served = 0;
  for_seeds(150, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(2 + random.below(4), 1 + random.below(5), 3);
    Rig rig(made.chain, made.scenarios(), expected_cost, RecourseSolver::clp);
    for (int step = 0; step < 2; ++step) {
      const Plan plan = random_plan(random, rig.space);
      const auto costs = Recourse(rig.engine).probe(opening_of(plan));
      for (std::size_t s = 0; s < costs.size(); ++s) {
        const auto ours =
            costs[s] ? std::optional(*costs[s] + rig.program.first_stage.cost_of(plan)) : std::nullopt;
        expect_same_cost(ours,
                         reference::scenario_cost(rig.chain, rig.scenarios, s, in_words(rig.chain, plan)));
        served += ours.has_value();
      }
    }
  });
  EXPECT_GT(served, 250);
}

TEST(LpStage, CutsTouchWhereTheyAreTakenAndCutOffNoPlan) {
  for_seeds(200, [](Random& random) {
    const ChainCase made = ChainMaker(random).make(2 + random.below(4), 1 + random.below(5), 2);
    Rig rig(made.chain, made.scenarios(), expected_cost, RecourseSolver::clp);
    Recourse recourse(rig.engine, Linking::strong);
    Opening point = opening_of(random_plan(random, rig.space));
    const Opening other = opening_of(random_plan(random, rig.space));
    const double share = random.chance(0.5) ? 0 : random.fraction();
    for (std::size_t flag = 0; flag < point.size(); ++flag)
      point[flag] += share * (other[flag] - point[flag]);

    std::vector<Cut> cuts;
    const auto costs = recourse.probe(point, &cuts);
    for (std::size_t s = 0; s < costs.size(); ++s)
      EXPECT_GT(cuts[s].at(point), costs[s] ? *costs[s] - 1e-6 : 1e-9);
    for (int step = 0; step < 6; ++step) {
      const Plan plan = random_plan(random, rig.space);
      const auto actual = recourse.probe(opening_of(plan));
      for (std::size_t s = 0; s < costs.size(); ++s) {
        if (actual[s]) {
          EXPECT_LE(cuts[s].at(plan), (costs[s] ? *actual[s] : 0) + 1e-6);
        }
      }
      if (actual[0] && actual[1]) {
        EXPECT_EQ(broken_rule(rig.space.implied_rules(), plan), nullptr);
      }
    }
  });
}

TEST(SecondStage, ThePapersShapeStaysOnTheNetworkSimplex) {
  SupplyChain chain = supply_chain_of(corner_shop());
  chain.centers[0].closing_cost = 5;
  EXPECT_TRUE(fits_network_simplex(Rig(chain, Scenarios(chain)).program));
  chain.customers[0].single_source = true;
  EXPECT_FALSE(fits_network_simplex(Rig(chain, Scenarios(chain)).program));
}

}  // namespace depotwise::testing
