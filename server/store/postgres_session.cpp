#include "depotwise/server/store/postgres_session.hpp"

#include <fmt/format.h>
#include <poll.h>

#include <bit>
#include <cerrno>
#include <sstream>

#include "depotwise/server/lazy/libpq.hpp"
#include "depotwise/server/store/errors.hpp"
#include "depotwise/server/store/signals.hpp"

namespace depotwise::server {
namespace {

using PostgresResult = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// There is no statement timeout, which would count the time that rows take over a slow link. The others end a
// wait for a lock, and free whatever a frozen or vanished client holds. Every statement is written for an
// index, and the queue's size swings too fast for the planner's statistics, so it is not offered scans and
// sorts.
constexpr std::string_view session_settings = R"(
  SET search_path = depotwise; SET client_min_messages = error;
  SET default_transaction_isolation = 'read committed';
  SET statement_timeout = 0; SET lock_timeout = {0}; SET idle_in_transaction_session_timeout = {0};
  SET tcp_user_timeout = {1}; SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10;
  SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off; SET jit = off)";

std::string on_one_line(const char* message) {
  std::istringstream words(message);
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return line;
}

constexpr std::string_view read_only_state = "25006";

/// Whether an error of this SQLSTATE may pass by itself.
bool is_passing(std::string_view state) {
  // Connection, transaction state (idle too long), rollback, resources, locks, shutdown, system.
  for (const char* kind : {"08", "25", "40", "53", "55", "57", "58"}) {
    if (state.starts_with(kind)) return true;
  }
  return false;
}

sql::Cell postgres_cell(const PGresult* result, int row, int column) {
  enum : Oid { bytea = 17, int8 = 20, int4 = 23, float8 = 701 };
  if (PQgetisnull(result, row, column) != 0) return {};
  const std::string_view data(PQgetvalue(result, row, column), PQgetlength(result, row, column));
  const Oid type = PQftype(result, column);
  if (type != int8 && type != int4 && type != float8) return {std::string(data), type == bytea};
  std::uint64_t bits = 0;
  for (const unsigned char byte : data) bits = bits << 8 | byte;
  if (type == float8) return {std::bit_cast<double>(bits)};
  return {type == int4 ? std::int64_t{static_cast<std::int32_t>(bits)} : static_cast<std::int64_t>(bits)};
}

/// Arguments as libpq takes them: numbers as text, and strings in the binary format, which needs no copy.
struct PostgresArguments {
  explicit PostgresArguments(std::span<const sql::Parameter> parameters) {
    numbers.reserve(parameters.size());
    for (const auto& parameter : parameters) std::visit(*this, parameter.value);
  }

  void operator()(std::monostate) { add(nullptr, 0, 0); }
  void operator()(std::string_view text) { add(text.empty() ? "" : text.data(), text.size(), 1); }
  void operator()(sql::Bytes bytes) { (*this)(bytes.view); }
  void operator()(auto number) { add(numbers.emplace_back(fmt::to_string(number)).c_str(), 0, 0); }

  void add(const char* value, std::size_t length, int format) {
    if (length >= std::size_t{1} << 30) throw StoreError("PostgreSQL cannot keep a value of 1 GB or more");
    values.push_back(value);
    lengths.push_back(static_cast<int>(length));
    formats.push_back(format);
  }

  std::vector<std::string> numbers;
  std::vector<const char*> values;
  std::vector<int> lengths;
  std::vector<int> formats;
};

/// Whether the schema exists. Throws if the user can neither use nor create it: PostgreSQL's own refusals do
/// not mention the schema.
bool check_schema_rights(sql::Session& session) {
  const auto usable = session.integer(
      "SELECT has_schema_privilege(oid, 'USAGE')::int FROM pg_namespace WHERE nspname = 'depotwise'");
  if (usable == 0) {
    throw StoreError("PostgreSQL: this user may not use the schema depotwise; connect as the schema's owner");
  }
  if (!usable && session.integer("SELECT has_database_privilege(current_database(), 'CREATE')::int") == 0) {
    throw StoreError(
        "PostgreSQL: this user may not create the schema depotwise in the database; have the database's "
        "owner "
        "run CREATE SCHEMA depotwise AUTHORIZATION with this user's name");
  }
  return usable.has_value();
}

}  // namespace

PostgresSession::PostgresSession(PostgresAddress& address)
    : connection_(address.connect()), timeout_(address.timeout()), patience_(timeout_) {
  PGconn* connection = connection_.get();
  if (PQstatus(connection) != CONNECTION_OK) hang_up(PQerrorMessage(connection));
  PQsetNoticeProcessor(
      connection, [](void*, const char*) {}, nullptr);
  PQsetnonblocking(connection, 1);
  script(fmt::format(session_settings, timeout_.count(), 3 * timeout_.count()));
}

sql::Rows PostgresSession::execute(std::string_view statement, std::span<const sql::Parameter> parameters) {
  const PostgresArguments arguments(parameters);
  const std::string& name = prepared(statement);
  return complete(PQsendQueryPrepared(connection_.get(), name.c_str(), static_cast<int>(parameters.size()),
                                      arguments.values.data(), arguments.lengths.data(),
                                      arguments.formats.data(), /*resultFormat=*/1));
}

void PostgresSession::script(const std::string& statements) {
  complete(PQsendQuery(connection_.get(), statements.c_str()));
}

void PostgresSession::begin() {
  patience_ = timeout_;
  script("BEGIN");
}

void PostgresSession::commit(std::span<const std::string> topics) {
  std::string statements;
  for (const auto& topic : topics) {
    // A topic is a fixed word and perhaps a job id of our own making, so it needs no escaping.
    statements += fmt::format("NOTIFY {}, '{}';",
                              topic.starts_with(topic::job_prefix) ? job_channel : work_channel, topic);
  }
  script(statements + "COMMIT");
  patience_ = timeout_;
}

void PostgresSession::rollback() noexcept {
  patience_ = timeout_;
  try {
    if (connection_) script("ROLLBACK");
  } catch (const std::exception&) {
    connection_.reset();
  }
}

bool PostgresSession::enter_maintenance() {
  patience_ = std::chrono::hours(1);
  script(
      "SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = '1min';"
      "SELECT pg_advisory_xact_lock(x'6465706f74776973'::bigint)");  // "depotwis"
  const bool has_schema = check_schema_rights(*this);
  if (integer("SELECT 1 FROM pg_tables WHERE schemaname = 'depotwise' AND tablename = 'depotwise_store'")) {
    return true;
  }
  // IF NOT EXISTS would demand the right to create a schema even of a user who was given one.
  if (!has_schema) script("CREATE SCHEMA depotwise");
  script(
      "CREATE OR REPLACE FUNCTION depotwise.now_ms() RETURNS bigint LANGUAGE sql STABLE "
      "AS 'SELECT (extract(epoch FROM statement_timestamp()) * 1000)::bigint'");
  return false;
}

void PostgresSession::lock_tables() {
  // Running nodes take the tables in other orders. Giving way before PostgreSQL looks for a deadlock, which
  // it does after a second, makes neither side its victim.
  script(R"(DO $$ BEGIN LOOP BEGIN
      SET LOCAL lock_timeout = 500;
      LOCK TABLE depotwise_store, tasks, webhooks, jobs, documents;
      SET LOCAL lock_timeout = 0;
      RETURN;
    EXCEPTION WHEN lock_not_available OR deadlock_detected THEN PERFORM pg_sleep(0.1);
    END; END LOOP; END $$)");
}

bool PostgresSession::usable() const {
  return connection_ && PQstatus(connection_.get()) == CONNECTION_OK && !ready(POLLIN, {});
}

std::vector<std::string> PostgresSession::notifications(std::chrono::milliseconds wait) {
  std::vector<std::string> topics;
  const auto collect = [&] {
    while (PGnotify* notification = PQnotifies(connection_.get())) {
      topics.emplace_back(notification->extra);
      PQfreemem(notification);
    }
  };
  collect();
  if (topics.empty() && ready(POLLIN, wait)) {
    if (PQconsumeInput(connection_.get()) == 0) hang_up(PQerrorMessage(connection_.get()));
    collect();
  }
  return topics;
}

const std::string& PostgresSession::prepared(std::string_view statement) {
  if (const auto found = statement_names_.find(statement); found != statement_names_.end())
    return found->second;
  const std::string name = fmt::format("s{}", statement_names_.size());
  complete(PQsendPrepare(connection_.get(), name.c_str(), std::string(statement).c_str(), 0, nullptr));
  return statement_names_.emplace(statement, name).first->second;
}

sql::Rows PostgresSession::complete(int queued) {
  PGconn* connection = connection_.get();
  if (queued == 0) hang_up(PQerrorMessage(connection));
  PostgresResult last(nullptr, PQclear);
  while (true) {
    const int unsent = PQflush(connection);
    if (unsent < 0) hang_up(PQerrorMessage(connection));
    if (unsent > 0 || PQisBusy(connection) != 0) {
      await(unsent > 0 ? POLLIN | POLLOUT : POLLIN);
      if (PQconsumeInput(connection) == 0) hang_up(PQerrorMessage(connection));
    } else if (PGresult* result = PQgetResult(connection)) {
      last.reset(result);  // Nothing runs after an error, so an error comes last.
    } else {
      break;
    }
  }
  if (PQresultStatus(last.get()) == PGRES_FATAL_ERROR) {
    const char* state = PQresultErrorField(last.get(), PG_DIAG_SQLSTATE);
    if (state == nullptr) hang_up(PQerrorMessage(connection));
    const std::string message = on_one_line(PQresultErrorField(last.get(), PG_DIAG_MESSAGE_PRIMARY));
    // The server has been demoted. Only a new connection looks for the one that takes writes now.
    if (state == read_only_state) hang_up(message);
    if (is_passing(state)) throw StoreUnavailable("PostgreSQL: " + message);
    throw StoreError("PostgreSQL: " + message);
  }
  sql::Rows rows(PQbinaryTuples(last.get()) != 0 ? PQntuples(last.get()) : 0);
  for (int index = 0; sql::Row & row : rows) {
    for (int column = 0; column < PQnfields(last.get()); ++column) {
      row.push_back(postgres_cell(last.get(), index, column));
    }
    ++index;
  }
  return rows;
}

bool PostgresSession::ready(short events, std::chrono::milliseconds wait) const {
  pollfd socket{.fd = PQsocket(connection_.get()), .events = events};
  int count = 0;
  do {
    count = ::poll(&socket, 1, static_cast<int>(wait.count()));
  } while (count < 0 && errno == EINTR);
  return count > 0;
}

void PostgresSession::await(short events) {
  if (!ready(events, patience_)) hang_up(fmt::format("no answer within {:g} s", patience_.count() / 1000.0));
}

void PostgresSession::hang_up(const std::string& reason) {
  connection_.reset();
  throw StoreUnavailable("PostgreSQL: " + on_one_line(reason.c_str()));
}

}  // namespace depotwise::server
