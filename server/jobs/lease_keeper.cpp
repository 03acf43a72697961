#include "depotwise/server/jobs/lease_keeper.hpp"

#include <algorithm>
#include <utility>

namespace depotwise::server {

LeaseKeeper::LeaseKeeper(Queue& queue, Lease lease, std::chrono::milliseconds term,
                         std::function<void(Standing)> on_news)
    : queue_(queue),
      lease_(std::move(lease)),
      term_(term),
      on_news_(std::move(on_news)),
      watch_(queue_.watch_stop(lease_,
                               [this] {
                                 const std::lock_guard lock(mutex_);
                                 asked_ = true;
                                 woken_.notify_one();
                               })),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void LeaseKeeper::save(const Report& report) {
  const Standing standing = queue_.renew(lease_, term_, report);
  renewed_ = Clock::now();
  if (standing == Standing::held) return;
  if (standing_ != Standing::lost) standing_ = standing;
  on_news_(standing);
}

void LeaseKeeper::run(const std::stop_token& stop) {
  const auto period = std::min<Clock::duration>(term_ / 3, std::chrono::seconds(1));
  while (standing_ != Standing::lost) {
    std::unique_lock lock(mutex_);
    const bool asked =
        woken_.wait_until(lock, stop, renewed_.load() + period, [&] { return std::exchange(asked_, false); });
    lock.unlock();
    if (stop.stop_requested()) return;
    if (!asked && Clock::now() < renewed_.load() + period) continue;
    try {
      save({});
    } catch (const std::exception&) {
      renewed_ = Clock::now();  // The attempt meets the same fault when it next writes, and reports it.
    }
  }
}

}  // namespace depotwise::server
