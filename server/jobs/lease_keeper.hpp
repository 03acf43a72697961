// Renews a lease from a thread of its own, so that it outlasts a slow transfer or a wait for memory.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>
#include <thread>

#include "depotwise/server/store/queue.hpp"

namespace depotwise::server {

class LeaseKeeper {
 public:
  /// `on_news` is called, from any thread, whenever a renewal finds the job cancelled or the lease lost.
  LeaseKeeper(Queue& queue, Lease lease, std::chrono::milliseconds term,
              std::function<void(Standing)> on_news);

  /// As the store last said. While it is away the lease counts as held, as it may well survive.
  [[nodiscard]] Standing standing() const { return standing_; }

  /// Saves the report, which renews the lease too. Throws what the store throws.
  void save(const Report& report);

 private:
  using Clock = std::chrono::steady_clock;

  void run(const std::stop_token& stop);

  Queue& queue_;
  const Lease lease_;
  const std::chrono::milliseconds term_;
  const std::function<void(Standing)> on_news_;
  std::atomic<Standing> standing_ = Standing::held;
  std::atomic<Clock::time_point> renewed_ = Clock::now();
  std::mutex mutex_;
  std::condition_variable_any woken_;
  bool asked_ = false;
  Subscription watch_;
  std::jthread thread_;
};

}  // namespace depotwise::server
