// Where jobs are kept.
#pragma once

#include <cstddef>
#include <string>

namespace depotwise::server {

struct StoreSettings {
  std::string location = "depotwise.db";  ///< A SQLite file, or a postgresql:// URL.
  std::size_t connections = 8;            ///< The most that this process opens to PostgreSQL for queries.
  double timeout_seconds = 5;             ///< How long a call waits for PostgreSQL.
  double retention_days = 30;             ///< A copy of WorkerSettings', for a job to show its expiry.
};

}  // namespace depotwise::server
