#include <array>

#include "depotwise/core/exact/enumeration.hpp"
#include "depotwise/core/exact/single_source/knapsack.hpp"
#include "depotwise/core/exact/single_source/lagrangian_proof.hpp"
#include "depotwise/core/exact/single_source/location_problem.hpp"
#include "depotwise/core/search/sourcing.hpp"
#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {
namespace {

using location::Knapsack;
using location::KnapsackItem;
using location::LocationProblem;

/// The profit of just these items, of which those of least margin bear any excess.
double profit_of_packing(std::vector<KnapsackItem> items, double capacity) {
  std::ranges::sort(items, std::greater(), &KnapsackItem::margin);
  double profit = 0;
  for (const KnapsackItem& item : items) {
    const double packed = std::min(item.weight, capacity);
    capacity -= packed;
    profit += item.profit - (packed < item.weight ? item.margin * (item.weight - packed) : 0);
  }
  return profit;
}

/// A random chain without what a LocationProblem rules out. With `knapsacks` its depots are that too.
ChainCase location_case(Random& random, std::size_t centers, std::size_t customers, bool knapsacks) {
  SupplyChain chain = ChainMaker(random).make(centers, customers, 1).chain;
  chain.service.clear();
  chain.lanes(LaneKind::transfer).clear();
  for (std::vector<Link>& lanes : chain.links) {
    for (Link& lane : lanes) lane.capacity = unlimited;
  }
  for (Site& supplier : chain.suppliers) {
    supplier.sizes.clear();
    supplier.product_capacity.clear();
    if (supplier.status == SiteStatus::candidate) supplier.status = SiteStatus::open;
    supplier.capacity = knapsacks ? unlimited : supplier.capacity / 4;
  }
  for (Site& center : chain.centers) {
    for (double& limit : center.product_capacity) limit = random.chance(0.2) ? 0 : unlimited;
    center.capacity *= 0.6;
  }
  for (DemandPoint& customer : chain.customers) {
    customer.single_source = true;
    for (Demand& demand : customer.demands) {
      if (knapsacks && customer.demands.size() > 1) demand.shortage_cost.reset();
    }
  }

  std::vector<Scenario> given(knapsacks ? 1 : 1 + random.below(3));
  const std::vector<double> base = base_values(chain);
  for (std::size_t quantity = 0; quantity < base.size() && !knapsacks; ++quantity) {
    const QuantityKind kind = Quantities(chain).place(quantity).kind;
    const bool is_capacity = kind == QuantityKind::center_capacity || kind == QuantityKind::supplier_capacity;
    if (base[quantity] == unlimited || !random.chance(kind == QuantityKind::demand ? 0.8 : is_capacity * 0.2))
      continue;
    for (Scenario& scenario : given)
      scenario.changes.push_back({quantity, base[quantity] * (0.5 + random.fraction())});
  }
  return {chain, given};
}

/// Centers that are only just large enough, whole numbers throughout, and no shortage.
SupplyChain tight_chain(Random& random, std::size_t centers, std::size_t customers) {
  const auto whole = [&](std::size_t low, std::size_t high) {
    return static_cast<double>(low + random.below(high - low));
  };
  SupplyChain chain;
  for (std::uint32_t k = 0; k < customers; ++k)
    chain.customers.push_back({"C" + std::to_string(k), "", {}, {{whole(5, 35)}}, true});
  for (std::uint32_t j = 0; j < centers; ++j) {
    chain.centers.push_back({.id = "D" + std::to_string(j),
                             .fixed_cost = whole(200, 600),
                             .capacity = whole(15 * customers / centers, 50 * customers / centers)});
    for (std::uint32_t k = 0; k < customers; ++k)
      chain.lanes(LaneKind::outbound)
          .push_back({j, k, whole(0, 100) / chain.customers[k].demands[0].quantity});
  }
  return chain;
}

/// Runs the proof with no plan to start from, and holds it to the optimum. Returns whether it was complete.
bool check_lagrangian_proof(const Workspace& workspace, std::optional<double> optimum) {
  Proof proof;
  const bool proved = prove_by_lagrangian(workspace, 1e-7, unlimited, 1, proof) == ProofOutcome::proved;
  EXPECT_EQ(workspace.incumbent.best().has_value(), optimum.has_value());
  if (!optimum || !workspace.incumbent.best()) return proved;
  const double tolerance = 1e-6 * (1 + std::abs(*optimum));
  const double bound = workspace.incumbent.progress().lower_bound.value();
  EXPECT_LE(bound, *optimum + tolerance);
  EXPECT_GE(workspace.incumbent.objective(), *optimum - tolerance);
  if (proved) {
    EXPECT_LE(workspace.incumbent.objective(), bound + tolerance);
  }
  return proved;
}

}  // namespace

TEST(Knapsack, PacksAsWellAsTryingEverySubset) {
  Knapsack knapsack;
  for_seeds(600, [&](Random& random) {
    const bool whole = random.chance(0.5);
    const auto draw = [&] {
      return whole ? static_cast<double>(1 + random.below(6)) : 0.1 + 6 * random.fraction();
    };
    const double divisible = random.chance(0.5) ? 0 : random.fraction();
    std::vector<KnapsackItem> items(random.below(10));
    for (Index id = 0; KnapsackItem & item : items) {
      item = {draw(), draw(), unlimited, id++};
      if (random.chance(divisible))
        item.margin = (item.profit + (random.chance(0.3) ? 0 : draw())) / item.weight;
    }
    const double capacity = random.chance(0.05) ? 0 : draw() * static_cast<double>(1 + random.below(5));
    const auto profit_of = [&](unsigned subset) {
      std::vector<KnapsackItem> chosen;
      for (const KnapsackItem& item : items) {
        if (((subset >> item.id) & 1U) != 0) chosen.push_back(item);
      }
      return profit_of_packing(chosen, capacity);
    };
    double best = 0;
    for (unsigned subset = 0; subset < 1U << items.size(); ++subset) best = std::max(best, profit_of(subset));

    const Knapsack::Estimate estimate = knapsack.estimate(items, capacity);
    std::vector<Index> packed;
    EXPECT_NEAR(knapsack.pack(items, capacity, estimate, packed), best, 1e-9);
    EXPECT_GE(estimate.bound, best - 1e-9);
    unsigned subset = 0;
    for (const Index id : packed) subset |= 1U << id;
    EXPECT_NEAR(profit_of(subset), best, 1e-9);
  });
}

TEST(Knapsack, GivesAValidBoundWhereThereAreTooManyPackings) {
  Random random(1);
  std::vector<KnapsackItem> items;
  double half = 0;
  for (Index id = 0; id < 60; ++id) {
    const double weight = 1 + random.fraction();
    items.push_back({weight, weight, unlimited, id});
    if (id % 2 == 0) half += weight;
  }
  Knapsack knapsack;
  std::vector<Index> packed;
  EXPECT_NEAR(knapsack.pack(items, half, knapsack.estimate(items, half), packed), half, 1e-9);
}

TEST(LagrangianProof, FindsAndProvesThePlainModelsOptimum) {
  int by_knapsacks = 0;
  int by_prices = 0;
  for_seeds(160, [&](Random& random) {
    const bool knapsacks = random.chance(0.5);
    const ChainCase made = location_case(random, 2 + random.below(3), 2 + random.below(6), knapsacks);
    Rig rig(made.chain, made.scenarios(), expected_cost);
    if (rig.space.free_sources().empty()) return;
    ASSERT_TRUE(fits_lagrangian_proof(rig.space, *rig.measure));
    const DemandTable table(rig.program, rig.scenarios.probabilities());
    ASSERT_GE(LocationProblem::of(rig.space, table).knapsacks, knapsacks);
    const std::optional<double> optimum = reference::least_expected_cost(rig.chain, rig.scenarios);
    EXPECT_TRUE(check_lagrangian_proof(rig.workspace, optimum));
    (knapsacks ? by_knapsacks : by_prices) += optimum.has_value();
  });
  EXPECT_GT(by_knapsacks, 30);
  EXPECT_GT(by_prices, 30);
}

TEST(LagrangianProof, APlanThatWinsATieDoesNotUndoTheProof) {
  Random random(449);
  const bool knapsacks = random.chance(0.5);
  const ChainCase made = location_case(random, 2 + random.below(3), 2 + random.below(6), knapsacks);
  Rig rig(made.chain, made.scenarios(), expected_cost);
  EXPECT_TRUE(
      check_lagrangian_proof(rig.workspace, reference::least_expected_cost(rig.chain, rig.scenarios)));
}

TEST(LagrangianProof, ProvesTightPackingsWhateverTheScaleOfTheirCosts) {
  for_seeds(16, [](Random& random) {
    SupplyChain chain = tight_chain(random, 4, 12);
    std::optional<double> optimum = reference::least_expected_cost(chain, Scenarios(chain));
    // A center and a lane that nobody would pay for, and another currency.
    chain.centers.push_back({.id = "Gold", .fixed_cost = 1e13});
    chain.centers.push_back({.id = "Far"});
    chain.lanes(LaneKind::outbound).push_back({4, 0, 0});
    chain.lanes(LaneKind::outbound).push_back({5, 1, 1e12});
    const double rate = std::array{1.0, 1e-3, 1e6 / 7}[random.below(3)];
    for (Site& center : std::span(chain.centers).first(4)) center.fixed_cost *= rate;
    for (Link& lane : std::span(chain.lanes(LaneKind::outbound)).first(48)) lane.cost *= rate;
    if (!optimum) return;
    Rig rig(chain, Scenarios(chain), expected_cost);
    EXPECT_TRUE(check_lagrangian_proof(rig.workspace, *optimum * rate));
  });
}

TEST(LagrangianProof, ItsBoundHoldsUnderEveryConvexObjectiveAndAnyPartOfAPlanThatIsGiven) {
  int proved = 0;
  for_seeds(150, [&](Random& random) {
    const ChainCase made =
        location_case(random, 2 + random.below(2), 2 + random.below(3), random.chance(0.2));
    Objective objective = random_objective(random);
    objective.risk.measure = Measure::cvar;
    Rig every(made.chain, made.scenarios(), objective);
    Rig rig(made.chain, made.scenarios(), objective);
    PartialPlan given;
    const std::span<const std::size_t> sources = rig.program.decisions().sources(0);
    if (random.chance(0.4) && !sources.empty() && rig.chain.site(sources.back()).status != SiteStatus::closed)
      rig.program.decisions().state_source(given, 0, sources.back());
    const PlanSpace space(*rig.stage, given);
    if (!fits_lagrangian_proof(space, *rig.measure)) return;
    enumerate_plans({space, every.engine, every.incumbent, every.archive});
    proved += check_lagrangian_proof(
        {space, rig.engine, rig.incumbent, rig.archive},
        every.incumbent.best() ? std::optional(every.incumbent.objective()) : std::nullopt);
  });
  EXPECT_GT(proved, 120);
}

TEST(LagrangianProof, ProvesPlansThatOnlyALimitOnTheirNumberKeepsSmall) {
  for_seeds(6, [](Random& random) {
    SupplyChain chain = tight_chain(random, 7, 10);
    for (Site& center : chain.centers) {
      center.fixed_cost = 0;
      center.capacity *= 2;
    }
    chain.max_open = chain.min_open = 3;
    Rig rig(chain, Scenarios(chain), expected_cost);
    EXPECT_TRUE(check_lagrangian_proof(rig.workspace, reference::least_expected_cost(chain, rig.scenarios)));
  });
}

TEST(LagrangianProof, ACostThatEveryPlanPaysDoesNotWidenTheGap) {
  for_seeds(4, [](Random& random) {
    SupplyChain chain = tight_chain(random, 6, 25);
    const std::optional<double> optimum = objective_in(Planner(chain, Scenarios(chain)).solve(expected_cost));
    chain.centers.push_back({.id = "Lease", .status = SiteStatus::open, .fixed_cost = 1e10});
    const std::optional<double> dearer = objective_in(Planner(chain, Scenarios(chain)).solve(expected_cost));
    EXPECT_NEAR(dearer.value_or(1e10) - 1e10, optimum.value_or(0), 0.5);
  });
}

TEST(LagrangianProof, LeavesOtherNetworksToTheGeneralPath) {
  Random random(1);
  const SupplyChain plain = tight_chain(random, 3, 4);
  const auto fits = [](const SupplyChain& chain, const Objective& objective = expected_cost) {
    const Rig rig(chain, Scenarios(chain), objective);
    return fits_lagrangian_proof(rig.space, *rig.measure);
  };
  EXPECT_TRUE(fits(plain));
  EXPECT_FALSE(fits(plain, {.risk = {Measure::variance, 0.5}}));
  SupplyChain split = plain;
  split.customers[0].single_source = false;
  EXPECT_FALSE(fits(split));
  SupplyChain narrow = plain;
  narrow.lanes(LaneKind::outbound)[0].capacity = 1;
  EXPECT_FALSE(fits(narrow));
}

TEST(LagrangianProof, IsWhatAutoUsesAndGivesOneResultOnAnyNumberOfThreads) {
  for_seeds(3, [](Random& random) {
    const SupplyChain chain = tight_chain(random, 8, 40);
    const Scenarios scenarios(chain);
    const auto solve = [&](std::size_t threads) {
      // The default risk leaves 0.9 times the cost where nothing varies.
      const Solution solution = Planner(chain, scenarios).solve({}, {.threads = threads});
      EXPECT_EQ(solution.status, Status::optimal);
      EXPECT_EQ(solution.proof.value().method, ProofMethod::lagrangian);
      EXPECT_THAT(solution.lower_bound.value(), near(solution.best.value().objective));
      return std::pair(solution.best->plan, solution.proof->nodes);
    };
    EXPECT_EQ(solve(1), solve(2));
  });
}

TEST(Sourcing, NoMoveOfOneCustomerImprovesOnItsPlanWhereOnlyCentersBind) {
  int checked = 0;
  for_seeds(60, [&](Random& random) {
    ChainCase made = location_case(random, 3, 8, false);
    made.chain.suppliers.clear();
    made.chain.lanes(LaneKind::inbound).clear();
    made.chain.lanes(LaneKind::direct).clear();
    for (Site& center : made.chain.centers) center.product_capacity.clear();
    std::vector<Scenario> given(5);
    const Quantities quantities(made.chain);
    for (std::size_t d = 0; DemandPoint & customer : made.chain.customers) {
      for (Demand& demand : customer.demands) {
        demand.shortage_cost = 2;
        for (Scenario& scenario : given)
          scenario.changes.push_back(
              {quantities.index(QuantityKind::demand, d), demand.quantity * 3 * random.fraction()});
        ++d;
      }
    }
    Rig rig(made.chain, Scenarios(made.chain, given), expected_cost);
    const std::span<const double> q = rig.scenarios.probabilities();
    const Plan plan = with_good_sources(rig.space, rig.engine, random_plan(random, rig.space), q, random, 3);
    Recourse recourse(rig.engine);
    const double cost = expectation(q, recourse.evaluate(plan).value());
    for (const std::size_t choice : rig.space.free_sources()) {
      for (const Option option : rig.space.options(choice)) {
        const Change change{choice, option};
        if (!rig.space.is_move(plan, change)) continue;
        EXPECT_GE(expectation(q, recourse.evaluate(rig.space.moved(plan, {change, change})).value()),
                  cost - 1e-6);
        ++checked;
      }
    }
  });
  EXPECT_GT(checked, 300);
}

}  // namespace depotwise::testing
