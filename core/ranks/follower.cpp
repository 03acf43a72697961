#include "depotwise/core/ranks/follower.hpp"

#include <array>
#include <condition_variable>
#include <map>
#include <mutex>
#include <stop_token>
#include <utility>

#include "depotwise/core/ranks/messages.hpp"
#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {
namespace {

/// The orders that wait, and the means to stop the calls among them or at work.
class OrderInbox {
 public:
  struct Entry {
    RankOrder order;
    std::vector<Deadline> deadlines;  ///< Of a call.
  };

  explicit OrderInbox(Transport& transport)
      : transport_(transport), listener_([this](const std::stop_token& done) { listen(done); }) {}

  /// Waits for at least one.
  std::vector<Entry> take() {
    for (const Backoff backoff;; backoff.pause()) {
      const std::scoped_lock lock(mutex_);
      receive();
      if (!waiting_.empty()) return std::exchange(waiting_, {});
    }
  }

  void finish(Handle call) {
    const std::scoped_lock lock(mutex_);
    stops_.erase(call);
  }

 private:
  /// Hears of a stop while every other thread is solving.
  void listen(const std::stop_token& done) {
    constexpr std::chrono::milliseconds period(10);
    std::condition_variable_any alarm;
    std::unique_lock lock(mutex_);
    while (!alarm.wait_for(lock, done, period, [&] { return done.stop_requested(); })) receive();
  }

  void receive() {
    while (std::optional<Parcel> parcel = transport_.receive()) {
      Entry& entry = waiting_.emplace_back(Entry{unpack_order(std::move(parcel->bytes))});
      if (const auto* call = std::get_if<CallOrder>(&entry.order.body)) {
        for (const double seconds : call->seconds)
          entry.deadlines.emplace_back(stops_[call->call].emplace_back().get_token(), seconds);
      }
      const auto* stop = std::get_if<StopOrder>(&entry.order.body);
      if (stop != nullptr && stops_.contains(stop->call))
        stops_[stop->call].at(stop->deadline).request_stop();
      // Rows are put in their table before more are taken.
      if (std::holds_alternative<RowsOrder>(entry.order.body)) return;
    }
  }

  Transport& transport_;
  std::mutex mutex_;
  std::vector<Entry> waiting_;
  std::map<Handle, std::vector<std::stop_source>> stops_;  ///< By call and deadline.
  std::jthread listener_;
};

struct HeldShare {
  HeldShare(ShareOrder order, std::vector<double> table)
      : chain(std::move(order.chain)),
        scenarios(std::move(order.scenarios).unpack(chain, std::move(table))),
        program(chain, scenarios),
        stage(make_second_stage(program, order.solver)) {}

  const SupplyChain chain;
  const Scenarios scenarios;
  const Program program;
  const std::unique_ptr<SecondStage> stage;
};

class Follower {
 public:
  explicit Follower(Transport& transport) : transport_(transport), inbox_(transport) {}

  /// Works in rounds. Several of rank 0's threads may have called, and their calls are answered together.
  void run() {
    for (take_orders(); !dismissed_;) {
      const std::size_t threads = threads_;
      with_threads(threads == 0 ? available_threads() : threads, [&] {
        for (; !dismissed_ && threads_ == threads; take_orders())
          parallel_each(calls_.size(), [&](std::size_t n) { answer(calls_[n]); });
      });
    }
  }

 private:
  void take_orders() {
    calls_.clear();
    for (OrderInbox::Entry& entry : inbox_.take()) {
      for (const Handle handle : entry.order.forget) {
        starts_.erase(handle);
        shares_.erase(handle);
      }
      if (const auto* rows = std::get_if<RowsOrder>(&entry.order.body)) {
        std::vector<double>& table = tables_[rows->share];
        table.reserve(rows->total);
        table.insert(table.end(), rows->numbers.begin(), rows->numbers.end());
      } else if (auto* share = std::get_if<ShareOrder>(&entry.order.body)) {
        const Handle handle = share->share;
        shares_.try_emplace(handle, std::move(*share), std::move(tables_[handle]));
        tables_.erase(handle);
      } else if (const auto* call = std::get_if<CallOrder>(&entry.order.body)) {
        if (call->starts != 0 && !starts_.contains(call->starts))
          starts_[call->starts] = shares_.at(call->share).stage->warm_starts();
        threads_ = call->threads;
        calls_.push_back(std::move(entry));
      } else if (std::holds_alternative<DismissOrder>(entry.order.body)) {
        dismissed_ = true;
      }
    }
  }

  void answer(const OrderInbox::Entry& entry) {
    const auto& call = std::get<CallOrder>(entry.order.body);
    const SecondStage& stage = *shares_.at(call.share).stage;
    RankReply reply{.call = call.call};
    try {
      if (const auto* batch = std::get_if<Batch>(&call.work)) {
        WarmStarts* const starts = call.starts == 0 ? nullptr : starts_.at(call.starts).get();
        reply.answers = solve_batch(stage, *batch, call.ranges, starts, entry.deadlines.at(0));
      } else {
        reply.tallies = tally_blocks(stage, std::get<Plan>(call.work), call.ranges,
                                     {entry.deadlines.at(0), entry.deadlines.at(1)});
      }
    } catch (const Interrupted&) {
      reply.interrupted = true;
    }
    inbox_.finish(call.call);
    transport_.send(std::array{Parcel{0, pack(reply)}});
  }

  Transport& transport_;
  OrderInbox inbox_;
  std::map<Handle, std::vector<double>> tables_;  ///< Of shares that are still arriving.
  std::map<Handle, HeldShare> shares_;
  std::map<Handle, std::unique_ptr<WarmStarts>> starts_;
  std::vector<OrderInbox::Entry> calls_;
  std::size_t threads_ = 0;
  bool dismissed_ = false;
};

}  // namespace

void follow_leader(Transport& transport) {
  Follower(transport).run();
}

}  // namespace depotwise
