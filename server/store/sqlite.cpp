// The embedded database: one file, held by one process, through one connection.
#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <filesystem>
#include <map>
#include <system_error>

#include "depotwise/server/store/database.hpp"
#include "depotwise/server/store/file_lock.hpp"

namespace depotwise::server {
namespace {

void sqlite_now_ms(sqlite3_context* context, int, sqlite3_value**) {
  const auto now = std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now());
  sqlite3_result_int64(context, now.time_since_epoch().count());
}

struct SqliteBinder {
  sqlite3_stmt* statement;
  int index;

  // A null pointer would bind NULL, not an empty value.
  static const char* data(std::string_view view) { return view.empty() ? "" : view.data(); }

  int operator()(std::monostate) const { return sqlite3_bind_null(statement, index); }
  int operator()(std::int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  int operator()(double number) const { return sqlite3_bind_double(statement, index, number); }
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, data(text), text.size(), SQLITE_STATIC, SQLITE_UTF8);
  }
  int operator()(sql::Bytes bytes) const {
    return sqlite3_bind_blob64(statement, index, data(bytes.view), bytes.view.size(), SQLITE_STATIC);
  }
};

sql::Cell sqlite_cell(sqlite3_stmt* statement, int column) {
  const int type = sqlite3_column_type(statement, column);
  if (type == SQLITE_NULL) return {};
  if (type == SQLITE_INTEGER) return {std::int64_t{sqlite3_column_int64(statement, column)}};
  if (type == SQLITE_FLOAT) return {sqlite3_column_double(statement, column)};
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, column));
  return {std::string(data, data + sqlite3_column_bytes(statement, column)), type == SQLITE_BLOB};
}

class SqliteSession final : public sql::Session {
 public:
  explicit SqliteSession(std::string path) : path_(std::move(path)) {
    sqlite3* opened = nullptr;
    const int status =
        sqlite3_open_v2(path_.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    check(status);
    sqlite3_busy_timeout(opened, 2000);
    check(
        sqlite3_create_function(opened, "now_ms", 0, SQLITE_UTF8, nullptr, sqlite_now_ms, nullptr, nullptr));
    // Another program's file is left as it was found.
    const bool empty = integer("SELECT count(*) FROM sqlite_schema") == 0;
    if (!empty && !has_tables()) throw StoreError(path_ + " is a SQLite database, but not a depotwise store");
    if (empty) script("PRAGMA auto_vacuum = FULL");
    script(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
        "PRAGMA journal_size_limit = 16777216; PRAGMA temp_store = MEMORY");
  }

  sql::Rows execute(std::string_view text, std::span<const sql::Parameter> parameters) override {
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> running(prepared(text), sqlite3_reset);
    sqlite3_stmt* statement = running.get();
    for (int index = 1; const auto& parameter : parameters) {
      check(std::visit(SqliteBinder{statement, index++}, parameter.value));
    }
    sql::Rows rows;
    while (check(sqlite3_step(statement)) == SQLITE_ROW) {
      sql::Row& row = rows.emplace_back();
      for (int column = 0; column < sqlite3_column_count(statement); ++column) {
        row.push_back(sqlite_cell(statement, column));
      }
    }
    return rows;
  }

  void script(const std::string& statements) override {
    check(sqlite3_exec(connection_.get(), statements.c_str(), nullptr, nullptr, nullptr));
  }

  void begin() override { run("BEGIN IMMEDIATE"); }

  void commit(std::span<const std::string> topics) override {
    run("COMMIT");
    committed_topics_.assign(topics.begin(), topics.end());
  }

  void rollback() noexcept override {
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
  }

  bool enter_maintenance() override { return has_tables(); }

  std::vector<std::string> take_topics() { return std::exchange(committed_topics_, {}); }

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  bool has_tables() {
    return integer("SELECT 1 FROM sqlite_schema WHERE name = 'depotwise_store'").has_value();
  }

  sqlite3_stmt* prepared(std::string_view text) {
    if (const auto found = statements_.find(text); found != statements_.end()) return found->second.get();
    std::string translated(text.substr(0, text.find("FOR UPDATE")));
    std::replace(translated.begin(), translated.end(), '$', '?');
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v3(connection_.get(), translated.c_str(), -1, SQLITE_PREPARE_PERSISTENT, &statement,
                             nullptr));
    statements_.emplace(text, Statement(statement, sqlite3_finalize));
    return statement;
  }

  int check(int status) const {
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return status;
    const std::string message = "the store " + path_ + ": " + sqlite3_errmsg(connection_.get());
    for (const int passing :
         {SQLITE_FULL, SQLITE_IOERR, SQLITE_BUSY, SQLITE_CANTOPEN, SQLITE_READONLY, SQLITE_NOMEM}) {
      if (status == passing) throw StoreUnavailable(message);
    }
    throw StoreError(message);
  }

  std::string path_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_{nullptr, sqlite3_close};
  std::map<std::string, Statement, std::less<>> statements_;
  std::vector<std::string> committed_topics_;
};

/// First come, first served, so that a document's many pieces do not keep others from the connection.
class FairMutex {
 public:
  void lock() {
    std::unique_lock guard(mutex_);
    const std::size_t ticket = issued_++;
    turn_.wait(guard, [&] { return serving_ == ticket; });
  }

  void unlock() {
    const std::lock_guard guard(mutex_);
    ++serving_;
    turn_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable turn_;
  std::size_t issued_ = 0;
  std::size_t serving_ = 0;
};

class SqliteDatabase final : public Database {
 public:
  SqliteDatabase(const StoreSettings& settings, const std::string& path)
      : Database(settings, /*shared=*/false), path_(path), lock_(path), session_(path) {}

  SessionPtr session() override {
    mutex_.lock();
    return {&session_, [this](sql::Session*) {
              const auto topics = session_.take_topics();
              mutex_.unlock();
              for (const auto& topic : topics) signals_.raise(topic);
            }};
  }

  Subscription subscribe(std::string_view topic, std::function<void()> callback) override {
    return signals_.subscribe(topic, std::move(callback));
  }

  [[nodiscard]] std::string description() const override { return path_; }

  // Through a hard link an older server would miss the log, so the new format goes into the file itself.
  void seal() override {
    const SessionPtr held = session();
    if (held->integer("PRAGMA application_id") == locked_store_id) return;
    held->script("PRAGMA application_id = " + std::to_string(locked_store_id) +
                 "; PRAGMA wal_checkpoint(TRUNCATE)");
  }

  // On a disk with no room at all SQLite cannot even delete, so new jobs stop short of that. A job is written
  // twice: to the log, and from there to the file.
  void require_room(std::size_t bytes) const override {
    constexpr std::uintmax_t reserve = 32 << 20;
    std::error_code unknown;
    if (!lock_.still_at(path_) || !std::filesystem::exists(path_ + "-wal", unknown)) {
      throw StoreUnavailable("the store " + path_ + ", or its -wal file, has been removed or replaced");
    }
    const std::uintmax_t available = std::filesystem::space(path_, unknown).available;
    if (!unknown && available < reserve + 2 * bytes) {
      throw StoreUnavailable("the store " + path_ + ": its disk has only " + std::to_string(available >> 20) +
                             " MB free");
    }
  }

 private:
  std::string path_;
  StoreFileLock lock_;
  FairMutex mutex_;
  SqliteSession session_;
  Signals signals_;
};

}  // namespace

std::unique_ptr<Database> open_sqlite(const StoreSettings& settings) {
  namespace fs = std::filesystem;
  if (settings.location.empty()) throw StoreError("the store needs a file name");
  // A limit on file size then reads as a full disk, rather than ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  std::error_code error;
  const fs::path path = fs::weakly_canonical(fs::absolute(settings.location), error);
  if (!error) fs::create_directories(path.parent_path(), error);
  if (error) throw StoreError("cannot open the store " + settings.location + ": " + error.message());
  if (fs::is_directory(path)) throw StoreError("the store " + path.string() + " is a folder, not a file");
  return std::make_unique<SqliteDatabase>(settings, path.string());
}

}  // namespace depotwise::server
