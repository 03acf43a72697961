// What differs between SQLite and PostgreSQL: how to get a connection, and how news travels.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "depotwise/server/store/job_cache.hpp"
#include "depotwise/server/store/signals.hpp"
#include "depotwise/server/store/sql.hpp"
#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

/// Gives the connection back when it goes.
using SessionPtr = std::unique_ptr<sql::Session, std::function<void(sql::Session*)>>;

class Database {
 public:
  virtual ~Database() = default;

  virtual SessionPtr session() = 0;
  virtual Subscription subscribe(std::string_view topic, std::function<void()> callback) = 0;
  [[nodiscard]] virtual std::string description() const = 0;

  /// Throws StoreUnavailable if a new job of this size would not be safe: it would leave too little disk for
  /// those already accepted, or go into a file that has been removed.
  virtual void require_room(std::size_t /*bytes*/) const {}

  /// Called once the format is up to date, to shut out the releases that could not read it.
  virtual void seal() {}

  /// How long a job is kept after it ends; 0 is for ever.
  [[nodiscard]] std::chrono::milliseconds retention() const { return retention_; }

  [[nodiscard]] bool shared() const { return shared_; }

  /// Empty if the database is shared. Otherwise this process is the only writer and has only one session, and
  /// the cache is set only by that session's holder: so nobody can read from the database what the cache does
  /// not yet show.
  JobCache& cache() { return cache_; }

 protected:
  Database(const StoreSettings& settings, bool shared)
      : retention_(in_milliseconds(settings.retention_days * 86400)),
        shared_(shared),
        cache_(shared ? 0 : 1024) {}

 private:
  std::chrono::milliseconds retention_;
  bool shared_;
  JobCache cache_;
};

bool is_postgres_url(std::string_view location);

/// These connect and no more: see schema.hpp.
std::unique_ptr<Database> open_database(const StoreSettings& settings);
std::unique_ptr<Database> open_sqlite(const StoreSettings& settings);
std::unique_ptr<Database> open_postgres(const StoreSettings& settings);

/// Rolls back unless it is committed. What it announces is heard only after the commit.
class Transaction {
 public:
  explicit Transaction(Database& database);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  sql::Session* operator->() { return session_.get(); }
  sql::Session& operator*() { return *session_; }

  [[nodiscard]] const Database& database() const { return database_; }

  void announce(std::string_view topic) { topics_.emplace_back(topic); }
  /// Announces the job's new version, or with null that it is gone.
  void announce_job(const std::string& id, JobPtr job);

  void commit();

 private:
  Database& database_;
  SessionPtr session_;
  bool committed_ = false;
  std::vector<std::string> topics_;
  std::vector<std::pair<std::string, JobPtr>> jobs_;
};

}  // namespace depotwise::server
