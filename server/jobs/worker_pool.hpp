// Takes jobs from the store and solves each in a supervised child process.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "depotwise/server/config/job_settings.hpp"
#include "depotwise/server/jobs/memory_budget.hpp"
#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

/// Of this process, since it started.
struct WorkerStats {
  std::size_t workers = 0;
  std::size_t busy = 0;
  std::uint64_t attempts = 0;
  std::uint64_t crashes = 0;
  double busy_seconds = 0;  ///< Of the attempts that have ended.
};

/// Every node has one, with no workers in the role `api`: it also takes back jobs whose lease has run out and
/// removes those past their retention.
class WorkerPool {
 public:
  /// Starts at once. The store and the budget must outlive the pool.
  WorkerPool(Store& store, const WorkerSettings& settings, MemoryBudget& budget);
  /// Puts running jobs back in the queue with their best plans, without waiting for them to end.
  ~WorkerPool();

  /// Takes no more jobs, and waits for the running ones for up to `drain_seconds`; the rest go back in the
  /// queue.
  void drain();

  /// Cuts a drain short. Thread-safe, and does not wait.
  void interrupt();

  [[nodiscard]] WorkerStats stats() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace depotwise::server
