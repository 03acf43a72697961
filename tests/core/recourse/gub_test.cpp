#include "depotwise/core/recourse/gub/gub_simplex.hpp"
#include "depotwise/core/recourse/gub/gub_stage.hpp"
#include "depotwise/core/recourse/lagrangian_cut.hpp"
#include "depotwise/core/recourse/lp/flow_lp.hpp"
#include "depotwise/tests/core/random_chains.hpp"
#include "depotwise/tests/core/search/map_case.hpp"

namespace depotwise::testing {
namespace {

using Spoiler = std::function<void(SupplyChain&, Random&)>;

struct GubTally {
  int optimal = 0;
  int infeasible = 0;
  int unsure = 0;
};

/// A plan, or a mixture of two.
Opening some_opening(Random& random, const PlanSpace& space) {
  Opening point = opening_of(random_plan(random, space));
  const Opening other = opening_of(random_plan(random, space));
  const double share = random.chance(0.5) ? 0 : random.fraction();
  for (std::size_t flag = 0; flag < point.size(); ++flag) point[flag] += share * (other[flag] - point[flag]);
  return point;
}

/// Solves a walk of openings and scenarios, each from the duals of the last, and holds all against Clp.
GubTally hold_against_clp(int seeds, std::size_t customers, const Spoiler& spoil) {
  GubTally tally;
  for_seeds(seeds, [&](Random& random) {
    ChainCase made = ChainMaker(random).make(2 + random.below(9), 1 + random.below(customers), 2, 0.1);
    if (spoil) {
      spoil(made.chain, random);
      made.given = {{}};
    }
    const Rig rig(made.chain, made.scenarios(), expected_cost);
    const Deliveries deliveries(rig.program);
    Duals start;
    for (int step = 0; step < 4; ++step) {
      const Opening opening = some_opening(random, rig.space);
      GubSimplex kernel(deliveries, opening, rig.never);
      FlowLp clp(rig.program, opening, rig.never);
      for (std::size_t s = 0; s < rig.scenarios.size(); ++s) {
        const GubSimplex::Outcome outcome = kernel.solve(s, start);
        if (outcome == GubSimplex::Outcome::unsure) {
          ++tally.unsure;
          start = {};
          continue;
        }
        const std::optional<double> expected = clp.solve(s);
        ASSERT_EQ(outcome == GubSimplex::Outcome::optimal, expected.has_value());
        if (!expected) {
          ++tally.infeasible;
          EXPECT_GT(feasibility_cut(deliveries, s, kernel.ray()).at(opening), 0);
          continue;
        }
        ++tally.optimal;
        const double margin = 1e-8 * (clp.gross_cost() + rig.program.totals(s).revenue);
        EXPECT_NEAR(kernel.cost(), *expected, margin);
        const Cut cut = optimality_cut(deliveries, s, kernel.duals());
        EXPECT_GE(cut.at(opening), *expected - margin - cut.rounding_at(opening));
        EXPECT_NEAR(clp.solve(s, kernel.flows()).value_or(unlimited), *expected, margin);
        start = kernel.site_duals();
      }
    }
  });
  return tally;
}

void for_each_lane(SupplyChain& chain, const std::function<void(Link&)>& change) {
  for (const LaneKind kind : lane_kinds) std::ranges::for_each(chain.lanes(kind), change);
}

}  // namespace

TEST(GubSimplex, AgreesWithClpOnAnyMixOfFeatures) {
  const GubTally tally = hold_against_clp(250, 40, nullptr);
  EXPECT_GT(tally.optimal, 600);
  EXPECT_GT(tally.infeasible, 200);
  EXPECT_LE(tally.unsure, (tally.optimal + tally.infeasible) / 200);
}

TEST(GubSimplex, AgreesWithClpWhereEverythingTies) {
  const GubTally tally = hold_against_clp(250, 40, [](SupplyChain& chain, Random& random) {
    for_each_lane(chain, [&](Link& lane) { lane.cost = static_cast<double>(random.below(2)); });
    for (Product& product : chain.products) product.weight = product.volume = 1;
    for (Site& center : chain.centers) {
      center.handling_cost.clear();
      if (center.sizes.empty()) center.capacity = 10 * static_cast<double>(random.below(12));
    }
    for (DemandPoint& customer : chain.customers) {
      for (Demand& demand : customer.demands)
        demand = {10, 8, demand.shortage_cost ? std::optional(2.0) : std::nullopt};
    }
  });
  EXPECT_GT(tally.optimal, 300);
  EXPECT_LE(tally.unsure, (tally.optimal + tally.infeasible) / 100);
}

TEST(GubSimplex, AgreesWithClpOrSaysThatItIsUnsureWhereScalesAreFarApart) {
  const GubTally tally = hold_against_clp(250, 20, [](SupplyChain& chain, Random& random) {
    const auto scale = [&](double decades) { return std::pow(10.0, decades * (random.fraction() - 0.5)); };
    for_each_lane(chain, [&](Link& lane) { lane.cost *= random.chance(0.05) ? 1e8 : scale(3); });
    for (Product& product : chain.products) product.volume *= scale(3);
    for (DemandPoint& customer : chain.customers) {
      for (Demand& demand : customer.demands) demand.quantity *= scale(4) / 10;
    }
  });
  EXPECT_GT(tally.optimal, 300);
  EXPECT_LE(tally.unsure, (tally.optimal + tally.infeasible) / 10);
}

TEST(GubStage, RoughCutsAreValidAndNearlyTight) {
  int lower = 0;
  for_seeds(30, [&](Random& random) {
    const ChainCase made = map_case(random, 8, 400, 2);
    Rig rig(made.chain, made.scenarios(), expected_cost);
    Recourse recourse(rig.engine, Linking::strong);
    const Opening opening = some_opening(random, rig.space);
    const Opening elsewhere = some_opening(random, rig.space);
    std::vector<Cut> cuts;
    const auto rough = recourse.probe(opening, &cuts, Accuracy::rough);
    for (std::size_t s = 0; s < cuts.size(); ++s) {
      const double exact = *FlowLp(rig.program, opening, rig.never).solve(s);
      EXPECT_LE(*rough[s], exact + 1e-6);
      EXPECT_GE(*rough[s], exact - 1e-3 * rig.program.totals(s).revenue);
      EXPECT_LE(cuts[s].at(elsewhere), *FlowLp(rig.program, elsewhere, rig.never).solve(s) + 1e-6);
      lower += *rough[s] < exact - 1e-3;
    }
  });
  EXPECT_GT(lower, 5);
}

TEST(GubStage, ValuesCapacityAsClpDoes) {
  int valued = 0;
  for_seeds(400, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(2 + random.below(4), 1 + random.below(20), 1, 0);
    const Rig rig(made.chain, made.scenarios(), expected_cost);
    const Opening opening = opening_of(random_plan(random, rig.space));
    const auto stage = gub_stage(rig.program);
    const auto kernel = stage->subproblem(opening, Linking::weak, nullptr, rig.never);
    FlowLp clp(rig.program, opening, rig.never);
    if (!kernel->solve(0) || !clp.solve(0)) return;
    const std::vector<double> values = kernel->capacity_values();
    EXPECT_THAT(values, ::testing::Pointwise(::testing::DoubleNear(1e-6), clp.capacity_values()));
    valued += std::ranges::max(values) > 0;
  });
  EXPECT_GT(valued, 30);
}

}  // namespace depotwise::testing
