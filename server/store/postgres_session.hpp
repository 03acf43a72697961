// One connection to PostgreSQL. It uses libpq's non-blocking calls alone, so that a server that has frozen or
// vanished costs a timeout and never a hang.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "depotwise/server/store/sql.hpp"

struct pg_conn;

namespace depotwise::server {

/// Every change to a job is announced on one channel, which only nodes with waiting clients listen to; the
/// far rarer news for workers goes on another.
inline constexpr const char* job_channel = "depotwise_jobs";
inline constexpr const char* work_channel = "depotwise_work";

/// The URL's user, host, port and database. Throws StoreError if it cannot be read.
std::string describe_postgres_url(const std::string& url);

class PostgresSession final : public sql::Session {
 public:
  PostgresSession(const std::string& url, std::chrono::milliseconds timeout);

  sql::Rows execute(std::string_view statement, std::span<const sql::Parameter> parameters) override;
  void script(const std::string& statements) override;
  void begin() override;
  void commit(std::span<const std::string> topics) override;
  void rollback() noexcept override;
  bool enter_maintenance() override;

  /// False once the connection has failed, or the server has hung up on it while it was idle.
  [[nodiscard]] bool usable() const;

  /// The topics that have arrived on the channels that this session listens to, or that arrive within `wait`.
  std::vector<std::string> notifications(std::chrono::milliseconds wait);

 private:
  const std::string& prepared(std::string_view statement);
  /// Sends what libpq has queued, and reads every result.
  sql::Rows complete(int queued);
  [[nodiscard]] bool ready(short events, std::chrono::milliseconds wait) const;
  void await(short events);
  [[noreturn]] void hang_up(const std::string& reason);

  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
  std::chrono::milliseconds timeout_;
  std::chrono::milliseconds patience_;  ///< The timeout, except during maintenance.
  std::map<std::string, std::string, std::less<>> statement_names_;
};

}  // namespace depotwise::server
