#include <deque>
#include <set>
#include <thread>

#include "depotwise/core/ranks/follower.hpp"
#include "depotwise/core/ranks/leader.hpp"
#include "depotwise/core/recourse/shares.hpp"
#include "depotwise/core/solver/audit.hpp"
#include "depotwise/tests/core/random_chains.hpp"

namespace depotwise::testing {
namespace {

/// Ranks that are threads. While it exists, every planner with several scenarios uses them.
class ThreadRanks {
 public:
  explicit ThreadRanks(std::size_t count) : queues_(count) {
    for (std::size_t rank = 0; rank < count; ++rank) ends_.emplace_back(*this, rank);
    for (std::size_t rank = 1; rank < count; ++rank)
      followers_.emplace_back([this, rank] { follow_leader(ends_[rank]); });
    leader_.emplace(ends_[0], 0);
  }

  std::atomic<std::size_t> replies = 0;
  std::atomic<std::size_t> rows_sent = 0;
  std::function<void(const RankOrder&)> on_order;

 private:
  struct End final : Transport {
    End(ThreadRanks& the_world, std::size_t the_rank) : world(the_world), rank(the_rank) {}

    [[nodiscard]] std::size_t ranks() const override { return world.queues_.size(); }

    void send(std::span<const Parcel> parcels) override {
      const std::scoped_lock lock(world.mutex_);
      for (const Parcel& parcel : parcels) {
        world.note(parcel);
        world.queues_[parcel.rank].push_back({rank, parcel.bytes});
      }
    }

    std::optional<Parcel> receive() override {
      const std::scoped_lock lock(world.mutex_);
      std::deque<Parcel>& queue = world.queues_[rank];
      if (queue.empty()) return std::nullopt;
      Parcel parcel = std::move(queue.front());
      queue.pop_front();
      return parcel;
    }

    ThreadRanks& world;
    std::size_t rank;
  };

  void note(const Parcel& parcel) {
    if (parcel.rank == 0) return void(++replies);
    const RankOrder order = unpack_order(parcel.bytes);
    if (const auto* share = std::get_if<ShareOrder>(&order.body)) rows_sent += share->scenarios.ids.size();
    if (on_order) on_order(order);
  }

  std::mutex mutex_;
  std::vector<std::deque<Parcel>> queues_;
  std::deque<End> ends_;
  std::vector<std::jthread> followers_;
  std::optional<Leader> leader_;
};

/// Every digit of what a user sees.
std::vector<double> figures_of(const Solution& solution) {
  std::vector<double> figures = {static_cast<double>(solution.status), solution.lower_bound.value_or(0),
                                 static_cast<double>(solution.stats.plans_evaluated)};
  if (!solution.best) return figures;
  figures.push_back(solution.best->objective);
  figures.insert(figures.end(), solution.best->plan.begin(), solution.best->plan.end());
  figures.insert(figures.end(), solution.best->scenario_profit.begin(), solution.best->scenario_profit.end());
  for (const Operations* operations : {&solution.mean_scenario, &solution.expected}) {
    for (const Shipment& shipment : operations->shipments) figures.push_back(shipment.quantity);
  }
  return figures;
}

}  // namespace

TEST(Ranks, AProcessHasThemWhileItsLeaderExists) {
  {
    const ThreadRanks ranks(3);
    EXPECT_EQ(available_ranks(), 3);
  }
  EXPECT_EQ(available_ranks(), 1);
}

TEST(Ranks, ASolveHasTheSameDigitsOnAnyNumberOfRanks) {
  std::size_t replies = 0;
  for_seeds(16, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(3, 1 + random.below(4), 2 + random.below(30), 0.2);
    const Scenarios scenarios = made.scenarios();
    const Objective objective = random_objective(random);
    const SolverOptions options{
        .threads = 1 + random.below(2),
        .generations = 2,
        .recourse = random.chance(0.2) ? RecourseSolver::clp : RecourseSolver::network};
    const Solution alone = Planner(made.chain, scenarios).solve(objective, options);
    const ThreadRanks ranks(2 + random.below(4));
    EXPECT_EQ(figures_of(Planner(made.chain, scenarios).solve(objective, options)), figures_of(alone));
    replies += ranks.replies;
  });
  EXPECT_GT(replies, 100);
}

TEST(Ranks, SamplesFailuresAndCutsAreThoseOfOneProcess) {
  std::set<bool> served;
  for_seeds(30, [&](Random& random) {
    const ChainCase made = ChainMaker(random).make(3, 1 + random.below(4), 8 + random.below(40));
    const Scenarios scenarios = made.scenarios();
    const Program program(made.chain, scenarios);
    const ThreadRanks ranks(3);
    const auto one = make_second_stage(program, RecourseSolver::network);
    const auto spread = make_shared_stage(program, RecourseSolver::network);
    const Deadline never;
    std::array<RecourseEngine, 2> engines{{{*one, never}, {*spread, never}}};
    Recourse here(engines[0]);
    Recourse there(engines[1]);
    for (int round = 0; round < 3; ++round) {
      const Plan plan = random_plan(random, PlanSpace(*one));
      const std::vector sample = sample_by_weight(scenarios.probabilities(), 6, random);
      const std::optional<Costs> costs = here.evaluate(plan, sample);
      served.insert(costs.has_value());
      EXPECT_EQ(there.evaluate(plan, sample), costs);
      std::array<std::vector<Cut>, 2> cuts;
      EXPECT_EQ(there.probe(opening_of(plan), &cuts[1]), here.probe(opening_of(plan), &cuts[0]));
      for (std::size_t s = 0; s < scenarios.size(); ++s) {
        EXPECT_EQ(cuts[1][s].constant, cuts[0][s].constant);
        EXPECT_EQ(cuts[1][s].slopes, cuts[0][s].slopes);
      }
    }
    EXPECT_EQ(engines[1].lp_solves(), engines[0].lp_solves());
    EXPECT_GT(ranks.rows_sent, 0);
    EXPECT_LT(ranks.rows_sent, scenarios.size()) << "each row goes to one rank, once";
  });
  EXPECT_EQ(served.size(), 2);
}

TEST(Ranks, AStopDuringACallInterruptsItAndLeavesTheRanksFitForMore) {
  Random random(1);
  const Case made = random_case(random, 5, 48);
  const SupplyChain chain = supply_chain_of(made.network);
  const Scenarios scenarios = made.scenarios();
  const Program program(chain, scenarios);
  const Plan plan(5, true);
  std::stop_source stop;
  ThreadRanks ranks(2);
  ranks.on_order = [&](const RankOrder& order) {
    if (std::holds_alternative<CallOrder>(order.body)) stop.request_stop();
  };
  const auto spread = make_shared_stage(program, RecourseSolver::network);
  const Deadline stopped(stop.get_token(), std::nullopt);
  RecourseEngine engine(*spread, stopped);
  EXPECT_THROW(Recourse(engine).evaluate(plan), Interrupted);
  EXPECT_EQ(ranks.replies, 1);
  EXPECT_THAT(audit_plan(*spread, plan, {}, stopped).sample, ::testing::IsEmpty());
  EXPECT_EQ(audit_plan(*spread, plan).costs,
            audit_plan(*make_second_stage(program, RecourseSolver::network), plan).costs);
}

}  // namespace depotwise::testing
