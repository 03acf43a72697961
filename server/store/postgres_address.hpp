// Where PostgreSQL is: a URL, which may name several hosts of which one at a time takes writes.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <string>
#include <vector>

struct pg_conn;

namespace depotwise::server {

using PostgresConnection = std::unique_ptr<pg_conn, void (*)(pg_conn*)>;

/// Thread-safe.
class PostgresAddress {
 public:
  /// Throws StoreError if the URL cannot be read.
  PostgresAddress(std::string url, std::chrono::milliseconds timeout);

  /// The URL's user, hosts, ports and database.
  [[nodiscard]] const std::string& description() const { return description_; }
  [[nodiscard]] std::chrono::milliseconds timeout() const { return timeout_; }

  /// Tries each host for the timeout, beginning with the one that last answered. The connection's status says
  /// how that went.
  PostgresConnection connect();

 private:
  std::string url_;
  std::chrono::milliseconds timeout_;
  std::string description_;
  std::vector<std::string> hosts_;
  std::vector<std::string> host_addresses_;
  std::vector<std::string> ports_;
  std::atomic<std::size_t> first_ = 0;
};

}  // namespace depotwise::server
