#include "depotwise/server/jobs/worker_pool.hpp"

#include <spdlog/spdlog.h>

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "depotwise/server/config/log.hpp"
#include "depotwise/server/jobs/attempt.hpp"

namespace depotwise::server {

struct WorkerPool::State {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::seconds poll_period{1};
  static constexpr std::chrono::hours longest_upload{6};

  State(Store& store, const WorkerSettings& given, MemoryBudget& budget)
      : settings(given),
        context{store.queue(), settings, budget, store.shared(), leaving.get_token()},
        stats{.workers = settings.workers},
        watch(store.queue().watch_tasks([this] { wake_one(); })) {}

  void wake_one() {
    const std::lock_guard lock(mutex);
    task_hinted = true;
    hinted.notify_one();
  }

  void work(const std::stop_token& draining) {
    while (!draining.stop_requested() && !leaving.stop_requested()) {
      if (auto task = claim()) {
        wake_one();  // There may be more.
        run(std::move(*task));
      } else {
        std::unique_lock lock(mutex);
        hinted.wait_for(lock, draining, poll_period, [&] { return std::exchange(task_hinted, false); });
      }
    }
  }

  std::optional<Task> claim() {
    try {
      auto task = context.queue.claim(in_milliseconds(settings.lease_seconds), settings.running_jobs_per_key);
      claims_fail = false;
      return task;
    } catch (const std::exception& error) {
      if (!claims_fail.exchange(true)) spdlog::warn("no job can be taken for now: {}", error.what());
    }
    return std::nullopt;
  }

  void run(Task task) {
    const Lease lease = task.lease;
    const JobLogScope logged(lease.job_id, task.traceparent);
    spdlog::info("job {} starts: {}attempt {}", lease.job_id,
                 task.kind == TaskKind::whole  ? ""
                 : task.kind == TaskKind::part ? fmt::format("part {}, ", lease.part)
                                               : "merging its parts, ",
                 lease.attempt);
    const auto started = Clock::now();
    {
      const std::lock_guard lock(mutex);
      ++stats.busy;
      ++stats.attempts;
    }
    AttemptEnd end = AttemptEnd::crashed;
    try {
      end = run_attempt(context, std::move(task));
    } catch (const std::exception& error) {
      abandon(lease, error.what());
    }
    const std::lock_guard lock(mutex);
    --stats.busy;
    if (end == AttemptEnd::crashed) ++stats.crashes;
    stats.busy_seconds += std::chrono::duration<double>(Clock::now() - started).count();
    rested.notify_all();
  }

  /// After a fault of the server's own, such as a result too large for the store.
  void abandon(const Lease& lease, const char* reason) {
    spdlog::error("job {}: {}", lease.job_id, reason);
    try {
      context.queue.fail(lease, {},
                         {"internal_error", "The server could not run or save the job; its log says why."});
    } catch (const std::exception& error) {
      spdlog::error("job {} is left for its lease to run out: {}", lease.job_id, error.what());
    }
  }

  void keep_house(Store& store, const std::stop_token& stop) {
    bool available = true;
    while (!stop.stop_requested()) {
      try {
        purge(stop);
        context.queue.sweep(longest_upload);
        if (available) {
          reclaim();
        } else {           // After an outage, workers get one round in which to renew their leases.
          store.counts();  // Throws if it is still away.
          spdlog::info("the store is back");
          available = true;
        }
      } catch (const std::exception& error) {
        if (std::exchange(available, false)) spdlog::warn("the store is unavailable: {}", error.what());
      }
      std::unique_lock lock(mutex);
      rested.wait_for(lock, stop, poll_period, [] { return false; });
    }
  }

  void reclaim() {
    if (const std::size_t count = context.queue.reclaim(settings.max_interruptions); count > 0) {
      spdlog::warn("tasks taken back from workers that have gone: {}", count);
    }
  }

  /// For half a second at most, so that a long backlog does not hold up leases.
  void purge(const std::stop_token& stop) {
    if (settings.retention_days <= 0) return;
    const auto until = Clock::now() + std::chrono::milliseconds(500);
    while (context.queue.purge(in_milliseconds(settings.retention_days * 86400)) > 0) {
      if (stop.stop_requested() || Clock::now() > until) return;
    }
  }

  const WorkerSettings settings;
  std::stop_source leaving;
  const AttemptContext context;
  std::mutex mutex;
  std::condition_variable_any hinted;
  std::condition_variable_any rested;
  bool task_hinted = false;
  std::atomic<bool> claims_fail = false;
  WorkerStats stats;
  Subscription watch;
  std::vector<std::jthread> workers;
  std::jthread housekeeper;
};

WorkerPool::WorkerPool(Store& store, const WorkerSettings& settings, MemoryBudget& budget)
    : state_(std::make_unique<State>(store, settings, budget)) {
  state_->housekeeper =
      std::jthread([this, &store](const std::stop_token& stop) { state_->keep_house(store, stop); });
  for (std::size_t worker = 0; worker < settings.workers; ++worker) {
    state_->workers.emplace_back([this](const std::stop_token& draining) { state_->work(draining); });
  }
}

WorkerPool::~WorkerPool() {
  interrupt();
  drain();
  state_->housekeeper = {};
}

void WorkerPool::drain() {
  for (auto& worker : state_->workers) worker.request_stop();
  std::unique_lock lock(state_->mutex);
  state_->rested.wait_for(lock, state_->leaving.get_token(), in_milliseconds(state_->settings.drain_seconds),
                          [&] { return state_->stats.busy == 0; });
  lock.unlock();
  interrupt();
  state_->workers.clear();
}

void WorkerPool::interrupt() {
  state_->leaving.request_stop();
}

WorkerStats WorkerPool::stats() const {
  const std::lock_guard lock(state_->mutex);
  return state_->stats;
}

}  // namespace depotwise::server
