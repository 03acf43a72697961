#include "depotwise/core/ranks/rank_shares.hpp"

#include <array>
#include <mutex>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

/// Has the other ranks forget what it names when it goes.
class OwnedHandle {
 public:
  explicit OwnedHandle(Leader& leader) : leader_(leader), handle_(leader.new_handle()) {}
  OwnedHandle(const OwnedHandle&) = delete;
  OwnedHandle& operator=(const OwnedHandle&) = delete;
  ~OwnedHandle() { leader_.forget(handle_); }

  [[nodiscard]] Handle get() const { return handle_; }

 private:
  Leader& leader_;
  Handle handle_;
};

struct SpreadStarts final : WarmStarts {
  SpreadStarts(Leader& leader, std::unique_ptr<WarmStarts> starts) : others(leader), own(std::move(starts)) {}

  OwnedHandle others;
  std::unique_ptr<WarmStarts> own;
};

class RankShares final : public Shares {
 public:
  RankShares(Leader& leader, const SecondStage& stage, RecourseSolver solver)
      : leader_(leader), stage_(stage), solver_(solver), blocks_(stage), share_(leader) {}

  [[nodiscard]] std::unique_ptr<WarmStarts> warm_starts() override {
    std::unique_ptr<WarmStarts> own = stage_.warm_starts();
    return own ? std::make_unique<SpreadStarts>(leader_, std::move(own)) : nullptr;
  }

  std::vector<RangeAnswers> solve_batch(const Batch& batch, std::span<const BatchRange> ranges,
                                        WarmStarts* starts, const Deadline& deadline) override {
    deadline.check();
    const auto* const spread = static_cast<SpreadStarts*>(starts);
    return call({.starts = spread ? spread->others.get() : 0, .work = batch}, ranges, std::array{deadline},
                &RankReply::answers, [&](std::span<const BatchRange> own) {
                  return depotwise::solve_batch(stage_, batch, own, spread ? spread->own.get() : nullptr,
                                                deadline);
                });
  }

  std::vector<AuditTally> tally_blocks(const Plan& plan, std::span<const BatchRange> blocks,
                                       const AuditTimes& times) override {
    return call(
        {.work = plan}, blocks, std::array{times.checks, times.end}, &RankReply::tallies,
        [&](std::span<const BatchRange> own) { return depotwise::tally_blocks(stage_, plan, own, times); });
  }

 private:
  [[nodiscard]] std::size_t owner_of(std::size_t scenario) const {
    return scenario == stage_.program().mean_scenario() ? 0 : blocks_.of(scenario) % leader_.ranks();
  }

  void send_to(std::size_t rank, decltype(RankOrder::body) body) {
    Leader::Orders orders;
    orders[rank].body = std::move(body);
    leader_.send(std::move(orders));
  }

  void send_rows(std::size_t rank, std::span<const std::size_t> chosen) {
    constexpr std::size_t numbers_at_once = 1U << 17U;
    const Scenarios& scenarios = stage_.program().scenarios;
    std::vector<double> numbers;
    for (const std::size_t s : chosen) {
      numbers.insert(numbers.end(), scenarios.row(s).begin(), scenarios.row(s).end());
      if (numbers.size() < numbers_at_once && s != chosen.back()) continue;
      send_to(rank, RowsOrder{share_.get(), chosen.size() * scenarios.varying().size(),
                              std::exchange(numbers, {})});
    }
  }

  void hand_out() {
    const Program& program = stage_.program();
    std::vector<std::vector<std::size_t>> owned(std::min(leader_.ranks(), blocks_.count()));
    for (std::size_t s = 0; s < program.scenarios.size(); ++s) {
      number_in_share_.push_back(owned[owner_of(s)].size());
      owned[owner_of(s)].push_back(s);
    }
    for (std::size_t rank = 1; rank < owned.size(); ++rank) {
      send_rows(rank, owned[rank]);
      send_to(rank, ShareOrder{share_.get(), program.chain, ScenarioShare::of(program.scenarios, owned[rank]),
                               solver_});
    }
  }

  /// Sends `order` to each other rank with its part of the ranges, and returns those that have any.
  std::vector<std::size_t> send_parts(const CallOrder& order, std::span<const BatchRange> ranges) {
    std::vector<std::size_t> called;
    Leader::Orders orders;
    for (const BatchRange& range : ranges) {
      const std::size_t rank = owner_of(range.front().scenario);
      if (rank == 0) continue;
      if (!orders.contains(rank)) orders[called.emplace_back(rank)].body = order;
      for (BatchItem& item : std::get<CallOrder>(orders[rank].body).ranges.emplace_back(range))
        item.scenario = number_in_share_[item.scenario];
    }
    leader_.send(std::move(orders));
    return called;
  }

  /// A result for each range: from its rank's reply, or from `work_here`.
  template <class Result, class Work>
  std::vector<Result> call(CallOrder order, std::span<const BatchRange> ranges,
                           std::span<const Deadline> deadlines, std::vector<Result> RankReply::*results,
                           Work work_here) {
    std::call_once(handed_out_, [&] { hand_out(); });
    order.call = leader_.new_handle();
    order.share = share_.get();
    // A run that was given fewer threads than it could have gives the other ranks no more.
    order.threads = current_threads() < available_threads() ? current_threads() : 0;
    for (const Deadline& deadline : deadlines)
      order.seconds.push_back(deadline.passed() ? 0 : deadline.remaining());
    const std::vector<std::size_t> called = send_parts(order, ranges);

    std::vector<BatchRange> own;
    for (const BatchRange& range : ranges) {
      if (owner_of(range.front().scenario) == 0) own.push_back(range);
    }
    RankReply here;
    try {
      here.*results = work_here(own);
    } catch (...) {
      // The others are heard out, so that none is still at work on what is then forgotten.
      leader_.await(order.call, called, deadlines);
      throw;
    }
    Leader::Replies replies = leader_.await(order.call, called, deadlines);
    replies[0] = std::move(here);

    std::vector<Result> merged;
    std::vector<std::size_t> taken(leader_.ranks());
    for (const BatchRange& range : ranges) {
      const std::size_t rank = owner_of(range.front().scenario);
      if (replies[rank].interrupted) throw Interrupted();
      merged.push_back(std::move((replies[rank].*results).at(taken[rank]++)));
    }
    return merged;
  }

  Leader& leader_;
  const SecondStage& stage_;
  const RecourseSolver solver_;
  const Blocks blocks_;
  const OwnedHandle share_;
  std::once_flag handed_out_;
  std::vector<std::size_t> number_in_share_;  ///< By scenario.
};

}  // namespace

std::unique_ptr<Shares> rank_shares(Leader& leader, const SecondStage& stage, RecourseSolver solver) {
  return std::make_unique<RankShares>(leader, stage, solver);
}

}  // namespace depotwise
