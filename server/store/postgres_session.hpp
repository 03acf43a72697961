// One connection to PostgreSQL. A call gives up when no byte has moved for the timeout, so a server that has
// frozen or vanished never causes a hang, and one that is merely slow is waited for.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "depotwise/server/store/postgres_address.hpp"
#include "depotwise/server/store/sql.hpp"

namespace depotwise::server {

/// Every change to a job is announced on one channel, which only nodes with waiting clients listen to; the
/// far rarer news for workers goes on another.
inline constexpr const char* job_channel = "depotwise_jobs";
inline constexpr const char* work_channel = "depotwise_work";

class PostgresSession final : public sql::Session {
 public:
  explicit PostgresSession(PostgresAddress& address);

  sql::Rows execute(std::string_view statement, std::span<const sql::Parameter> parameters) override;
  void script(const std::string& statements) override;
  void begin() override;
  void commit(std::span<const std::string> topics) override;
  void rollback() noexcept override;
  bool enter_maintenance() override;
  void lock_tables() override;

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

  PostgresConnection connection_;
  std::chrono::milliseconds timeout_;
  std::chrono::milliseconds patience_;  ///< The timeout, except during maintenance.
  std::map<std::string, std::string, std::less<>> statement_names_;
};

}  // namespace depotwise::server
