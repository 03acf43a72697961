// The jobs last read or written, so that a status poll touches no database.
#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "depotwise/server/store/job.hpp"

namespace depotwise::server {

/// Keeps two generations of up to `generation` jobs each, and drops the older when the younger is full.
/// With 0 it keeps nothing.
class JobCache {
 public:
  explicit JobCache(std::size_t generation) : generation_(generation) {}

  JobPtr get(std::string_view id) const {
    const std::lock_guard lock(mutex_);
    for (const Jobs* jobs : {&young_, &old_}) {
      const auto found = jobs->find(id);
      if (found == jobs->end()) continue;
      const Entry& entry = found->second;
      return entry.job && entry.job->queue_position && entry.era != era_ ? nullptr : entry.job;
    }
    return nullptr;
  }

  /// A null job is one that has been removed.
  void set(const std::string& id, JobPtr job) {
    if (generation_ == 0) return;
    Jobs dropped;
    const std::lock_guard lock(mutex_);
    if (young_.size() >= generation_) dropped = std::exchange(old_, std::exchange(young_, {}));
    young_[id] = {std::move(job), era_};
  }

  /// Forgets the jobs that show a place in the queue, which a change to any other job may move.
  void forget_queued() {
    const std::lock_guard lock(mutex_);
    ++era_;
  }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  struct Entry {
    JobPtr job;
    std::size_t era = 0;
  };
  using Jobs = std::unordered_map<std::string, Entry, Hash, std::equal_to<>>;

  const std::size_t generation_;
  mutable std::mutex mutex_;
  std::size_t era_ = 0;
  Jobs young_;
  Jobs old_;
};

}  // namespace depotwise::server
