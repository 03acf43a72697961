// The one account of this server's memory. Solvers, the work of requests, and the bodies on their way in and
// out all hold a part of it. Every call is thread-safe, and none waits.
//
// Jobs may hold three quarters, and wait only for one another. The requests of one party, such as an API key,
// may hold as much as they leave free: so one party gets half at most, the next a quarter, and there is
// always room for another. Small requests may go four times as far, so that large ones do not shut them out.
#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "depotwise/server/config/settings.hpp"

namespace depotwise::server {

class Holding;

class MemoryBudget {
 public:
  /// A request may always have this much. The limit on connections bounds the sum.
  static constexpr std::size_t free_bytes = 64 << 10;
  static constexpr std::size_t small_bytes = 8 << 20;

  /// Of `limits.memory_mb`, or else of most of the machine's or the container's memory. In the role `worker`,
  /// jobs may hold it all.
  explicit MemoryBudget(const Settings& settings);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t most_for_jobs() const { return most_for_jobs_; }
  [[nodiscard]] std::size_t most_for_request() const { return capacity_ / 2; }
  [[nodiscard]] std::size_t held() const;

  /// Whether requests must give way, because a job has taken memory that they still hold.
  [[nodiscard]] bool overdrawn() const { return held() > capacity_; }

 private:
  friend class Holding;

  [[nodiscard]] bool has_room(const Holding& holding, std::size_t bytes) const;
  void record(Holding& holding, std::size_t bytes);

  std::size_t capacity_;
  std::size_t most_for_jobs_;
  mutable std::mutex mutex_;
  std::size_t held_ = 0;
  std::map<std::optional<std::string>, std::size_t> held_by_party_;
  const Holding* next_job_ = nullptr;  ///< The first that was refused, which smaller ones may not pass.
};

/// The part of one job or one request, which begins empty and is given back at the end. For one thread at a
/// time.
class Holding {
 public:
  /// With no party, it is a job's.
  explicit Holding(MemoryBudget& budget, std::optional<std::string> party = std::nullopt)
      : budget_(budget), party_(std::move(party)) {}
  Holding(const Holding&) = delete;
  Holding& operator=(const Holding&) = delete;
  ~Holding() { hold(0); }

  /// Changes it to `bytes` if there is room, as there always is to shrink. A job that is alone always has
  /// room.
  [[nodiscard]] bool try_hold(std::size_t bytes);

  /// The same whether or not there is room, for memory that is in use already.
  void hold(std::size_t bytes);

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  friend class MemoryBudget;

  [[nodiscard]] bool stays_free(std::size_t bytes) const {
    return party_ && bytes_ == 0 && bytes <= MemoryBudget::free_bytes;
  }

  MemoryBudget& budget_;
  std::optional<std::string> party_;
  std::size_t bytes_ = 0;
};

}  // namespace depotwise::server
