// The connections that a process has to PostgreSQL, lent one call at a time.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "depotwise/server/store/database.hpp"
#include "depotwise/server/store/postgres_session.hpp"

namespace depotwise::server {

class ConnectionPool {
 public:
  ConnectionPool(PostgresAddress& address, std::size_t size) : address_(address), size_(size) {}

  /// Throws StoreUnavailable if there is none within the timeout.
  SessionPtr borrow();

 private:
  using Clock = std::chrono::steady_clock;

  struct Idle {
    std::unique_ptr<PostgresSession> session;
    Clock::time_point since;
  };

  std::unique_ptr<PostgresSession> take_idle();
  [[nodiscard]] bool may_connect() const;
  /// Null if the server refuses this connection but still serves others.
  std::unique_ptr<PostgresSession> connect(std::unique_lock<std::mutex>& lock);
  void give_back(PostgresSession* used);

  PostgresAddress& address_;
  const std::size_t size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Idle> idle_;  ///< The last was used last.
  std::size_t lent_ = 0;
  std::size_t connecting_ = 0;
  Clock::time_point refused_at_;
  std::optional<std::string> outage_;
};

}  // namespace depotwise::server
