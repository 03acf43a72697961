#include <cstdio>
#include <filesystem>
#include <fstream>
#include <future>
#include <sstream>

#include "depotwise/core/exact/benders.hpp"
#include "depotwise/core/exact/mps.hpp"
#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {

std::optional<RankedPlan> brute_force(const Network& network, const Scenarios& scenarios,
                                      const Objective& objective) {
  Solver solver(network, scenarios);
  const Decisions decisions(supply_chain_of(network));
  std::optional<RankedPlan> best;
  for (std::size_t bits = 0; bits < (1U << network.centers.size()); ++bits) {
    Plan plan;
    while (plan.size() < network.centers.size()) plan.push_back(((bits >> plan.size()) & 1U) != 0);
    const auto value = solver.objective_of(objective, plan, unlimited, {.threads = 1});
    if (value && (!best || beats(decisions, plan, *value, best->plan, best->objective)))
      best = {plan, *value};
  }
  return best;
}

TEST(Exact, AgreesWithBruteForceUnderEveryObjective) {
  int infeasible = 0;
  int improved = 0;
  for_seeds(120, [&](Random& random) {
    Case made = random_case(random, 3 + random.below(4), 1 + random.below(10));
    add_random_limits(made.network, random);
    const Scenarios scenarios = made.scenarios();
    const Objective objective = random_objective(random);
    const auto expected = brute_force(made.network, scenarios, objective);
    SolverOptions options = proof_alone;
    options.recourse = random.chance(0.2) ? RecourseSolver::clp : RecourseSolver::network;
    const Result result = Solver(made.network, scenarios).solve(objective, options);
    ASSERT_EQ(result.status, expected ? Status::optimal : Status::infeasible);
    if (!expected) {
      EXPECT_FALSE(result.infeasibility->remedy.empty());
      ++infeasible;
      return;
    }
    improved += result.proof->improved;
    EXPECT_THAT(result.best->objective, near(expected->objective, 1e-6));
    EXPECT_THAT(*result.lower_bound, near(expected->objective, 1.1e-6));
    if (result.proof->method != ProofMethod::benders) {
      EXPECT_EQ(result.best->plan, expected->plan);
    }
  });
  EXPECT_GT(infeasible, 5);
  EXPECT_GT(improved, 20);
}

TEST(Exact, TheBendersTreeAloneAgreesWithBruteForceAndNeverOverstatesItsBound) {
  for_seeds(120, [](Random& random) {
    Case made = random_case(random, 4 + random.below(4), 1 + random.below(8));
    add_random_limits(made.network, random);
    const Scenarios scenarios = made.scenarios();
    const Objective objective = random_objective(random);
    const auto expected = brute_force(made.network, scenarios, objective);

    Rig rig(supply_chain_of(made.network), scenarios, objective,
            random.chance(0.3) ? RecourseSolver::clp : RecourseSolver::network);
    const Workspace& workspace = rig.workspace;
    const Incumbent& incumbent = rig.incumbent;
    CutOracle oracle(workspace);
    const Probe first = oracle.probe(opening_of(rig.space.widest()));
    if (first.feasible) {
      Proof proof;
      EXPECT_TRUE(BendersTree(workspace, oracle, first.cut, 0, proof).search(unlimited, true));
    }
    ASSERT_EQ(incumbent.best().has_value(), expected.has_value());
    if (!expected) return;
    EXPECT_THAT(incumbent.objective(), near(expected->objective));
    EXPECT_THAT(*incumbent.progress().lower_bound, near(expected->objective));
  });
}

TEST(Exact, AForbiddingCostActsAsABan) {
  for_seeds(40, [](Random& random) {
    const double forbidding = std::pow(10, 7 + static_cast<int>(random.below(6)));
    const bool large = random.chance(0.5);
    Network banned = random_network(Amounts{random}, large ? 20 : 7);
    Network priced = banned;
    for (Customer& customer : priced.customers)
      customer.shortage_cost = customer.shortage_cost.value_or(forbidding);
    banned.centers[0].status = CenterStatus::closed;
    priced.centers[0].fixed_cost = forbidding;
    for (int n = 0; n < 3 && !banned.outbound.empty(); ++n) {
      banned.outbound.pop_back();
      priced.outbound[banned.outbound.size()].cost = forbidding;
    }
    SolverOptions options = proof_alone;
    options.recourse = random.chance(0.3) ? RecourseSolver::clp : RecourseSolver::network;
    const auto solve = [&](const Network& network) {
      return Solver(network, Scenarios(network)).solve({{}, {.lambda = 1}}, options);
    };
    if (const Result expected = solve(banned); expected.best) {
      const Result result = solve(priced);
      EXPECT_EQ(result.status, Status::optimal);
      EXPECT_THAT(result.best->objective, near(expected.best->objective, 2e-6));
    }
  });
}

TEST(Exact, ACostThatEveryPlanPaysHidesNothingAndLiftsNoBound) {
  for_seeds(60, [](Random& random) {
    const double forbidding = std::pow(10, 6 + static_cast<int>(random.below(7)));
    Network network = random_network(Amounts{random}, random.chance(0.3) ? 18 : 6);
    network.suppliers.clear();
    network.inbound.clear();
    network.centers[0].status = CenterStatus::open;
    network.centers[0].capacity = unlimited;
    network.customers.push_back({"Remote", 1});
    network.outbound.push_back({0, network.customers.size() - 1, 0});
    const auto solve = [&](const SolverOptions& options) {
      return Solver(network, Scenarios(network)).solve(expected_cost, options);
    };
    const Result plain = solve({.method = Method::exact, .gap = 0});
    if (!plain.best) return;
    network.outbound.back().cost = forbidding;
    const double rounding = 0.01 + 1e-13 * forbidding;
    EXPECT_NEAR(solve({}).best->objective - forbidding, plain.best->objective, rounding);
    EXPECT_LE(*solve(proof_alone).lower_bound - forbidding,
              plain.best->objective + 1e-6 + 1e-15 * forbidding);
  });
}

TEST(Exact, OneScenarioIsProvedUnderAnyMeasure) {
  for_seeds(10, [](Random& random) {
    Network network = random_network(Amounts{random}, 30);
    for (Customer& customer : network.customers) customer.shortage_cost = 5;
    const Scenarios one(network);
    const Risk risk{static_cast<Measure>(random.below(5)), 0.3};
    const Result result = Solver(network, one).solve({{}, risk});
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_THAT(result.best->expected_profit,
                near(Solver(network, one).solve(expected_cost).best->expected_profit, 4e-6));
  });
}

TEST(Exact, ProvesSixteenFreeCentersUnderAMeasureThatIsNotConvex) {
  Random random(5);
  Case made = random_case(random, 16, 6);
  for (Customer& customer : made.network.customers) customer.shortage_cost = 5;
  const Scenarios scenarios = made.scenarios();
  const Objective objective{{.type = AmbiguityType::total_variation, .radius = 0.2}, {}};
  const Result proved = Solver(made.network, scenarios).solve(objective, proof_alone);
  EXPECT_EQ(proved.status, Status::optimal);
  EXPECT_LE(
      proved.best->objective,
      Solver(made.network, scenarios).solve(objective, {.method = Method::dshga}).best->objective + 1e-6);
}

TEST(Exact, AStopInTheProofIsNeverCalledOptimal) {
  Random random(5);
  Case made = random_case(random, 12, 6);
  for (Customer& customer : made.network.customers) customer.shortage_cost = 5;
  const Scenarios scenarios = made.scenarios();
  std::stop_source stop;
  const Control control{stop.get_token(), [&](const Progress& progress) {
                          if (progress.lower_bound) stop.request_stop();
                        }};
  const Result stopped = Solver(made.network, scenarios).solve({}, proof_alone, control);
  EXPECT_EQ(stopped.status, Status::feasible);
  EXPECT_LE(*stopped.lower_bound, Solver(made.network, scenarios).solve({}, proof_alone).best->objective);
  EXPECT_EQ(
      Solver(made.network, scenarios).solve({}, {.method = Method::exact, .time_limit_seconds = 0}).status,
      Status::no_solution);
}

TEST(Exact, EightProofsAtOnceDoNotDisturbEachOther) {
  const auto prove_seed = [](int seed) {
    Random random(seed);
    Case made = random_case(random, 10, 6);
    for (Customer& customer : made.network.customers) customer.shortage_cost = 5;
    const Scenarios scenarios = made.scenarios();
    const Result result = Solver(made.network, scenarios).solve(random_objective(random), proof_alone);
    return std::tuple(result.status, result.best->plan, result.best->objective);
  };
  std::vector<std::future<decltype(prove_seed(0))>> together;
  together.reserve(8);
  for (int seed = 0; seed < 8; ++seed) together.push_back(std::async(std::launch::async, prove_seed, seed));
  for (int seed = 0; seed < 8; ++seed) EXPECT_EQ(together[seed].get(), prove_seed(seed));
}

/// The optimum that the `cbc` program finds in an MPS file, if it finds one.
std::optional<double> cbc_optimum(const std::string& mps) {
  const std::string stem = std::filesystem::temp_directory_path() / ("depotwise-" + std::to_string(getpid()));
  std::ofstream(stem + ".mps") << mps;
  EXPECT_EQ(
      std::system(
          ("cbc '" + stem + ".mps' preprocess off solve solution '" + stem + ".txt' >/dev/null").c_str()),
      0);
  std::string verdict;
  std::getline(std::ifstream(stem + ".txt"), verdict);
  std::filesystem::remove(stem + ".mps");
  std::filesystem::remove(stem + ".txt");
  EXPECT_FALSE(verdict.empty());
  return verdict.starts_with("Optimal") ? std::optional(std::stod(verdict.substr(verdict.rfind(' '))))
                                        : std::nullopt;
}

TEST(Export, CbcFindsOurObjectiveInTheExtensiveForm) {
  for_seeds(80, [](Random& random) {
    const ChainCase made = ChainMaker(random).make(4, 1 + random.below(4), 1 + random.below(6));
    const Scenarios scenarios = made.scenarios();
    Objective objective = random_objective(random);
    if (objective.risk.lambda < 1) objective.risk.measure = Measure::cvar;
    std::ostringstream mps;
    write_mps(mps, made.chain, scenarios, objective);
    const std::optional<double> theirs = cbc_optimum(mps.str());
    const Result ours = Planner(made.chain, scenarios).solve(objective, {.method = Method::exact});
    ASSERT_EQ(theirs.has_value(), ours.best.has_value());
    if (theirs) {
      EXPECT_THAT(ours.best->objective, near(*theirs, 2e-6));
    }
  });
}

TEST(Export, ExplainsAnObjectiveWithoutALinearForm) {
  std::ostringstream mps;
  EXPECT_THAT([&] { write_mps(mps, corner_shop(), Scenarios(corner_shop()), {}); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("cvar")));
  EXPECT_EQ(mps.str(), "");
}

}  // namespace depotwise::testing
