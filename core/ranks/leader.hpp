// Rank 0's end of a solve on several ranks.
//
// Rank 0 runs as it would alone. While a Leader exists, each planner that is worth it hands the other ranks
// the network and their blocks of scenarios, once. After that a batch is one message to each rank and one
// back, and rank 0 solves its own blocks in between.
#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <vector>

#include "depotwise/core/ranks/messages.hpp"
#include "depotwise/core/ranks/transport.hpp"

namespace depotwise {

/// A process has at most one, which must outlive the planners made meanwhile. Threads may call it at once.
class Leader {
 public:
  /// A problem stays on rank 0 if all its scenarios take one core less than `least_effort` seconds.
  explicit Leader(Transport& transport, double least_effort = 0.001);
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  /// Dismisses the other ranks.
  ~Leader();

  [[nodiscard]] std::size_t ranks() const { return transport_.ranks(); }

  Handle new_handle() { return ++last_handle_; }
  /// The ranks hear of it with their next orders.
  void forget(Handle handle);

  /// By rank.
  using Orders = std::map<std::size_t, RankOrder>;
  using Replies = std::map<std::size_t, RankReply>;

  void send(Orders orders);

  /// Waits for the call's reply from each of `ranks`, and tells them if one of its deadlines is cancelled.
  Replies await(Handle call, std::span<const std::size_t> ranks, std::span<const Deadline> deadlines);

 private:
  std::optional<Replies> take_replies(Handle call, std::size_t count);

  Transport& transport_;
  std::atomic<Handle> last_handle_ = 0;
  std::mutex mutex_;
  std::vector<std::vector<Handle>> forgotten_;  ///< By rank.
  std::map<Handle, Replies> arrived_;
};

}  // namespace depotwise
