// The little that the store needs of a SQL connection, so that one set of statements serves both databases.
//
// Statements are written for PostgreSQL, in the subset that SQLite shares. Parameters are $1, $2, …;
// `now_ms()` is the database's clock; a closing FOR UPDATE clause is dropped by SQLite, which has one writer.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace depotwise::server::sql {

/// Any bytes, for a BYTEA column. Text must be UTF-8 without NUL, so whatever a client chose is kept as
/// bytes.
struct Bytes {
  std::string_view view;
};

inline std::optional<Bytes> bytes(const std::optional<std::string>& text) {
  return text ? std::optional(Bytes{*text}) : std::nullopt;
}

/// A view of a statement's argument.
struct Parameter {
  Parameter() = default;
  Parameter(std::integral auto number) : value(static_cast<std::int64_t>(number)) {}
  Parameter(double number) : value(number) {}
  Parameter(std::string_view text) : value(text) {}
  Parameter(const std::string& text) : value(std::string_view(text)) {}
  Parameter(Bytes data) : value(data) {}
  template <class T>
  Parameter(const std::optional<T>& maybe) : Parameter(maybe ? Parameter(*maybe) : Parameter()) {}

  std::variant<std::monostate, std::int64_t, double, std::string_view, Bytes> value;
};

struct Cell {
  std::variant<std::monostate, std::int64_t, double, std::string> value;
  bool binary = false;

  [[nodiscard]] bool null() const { return value.index() == 0; }
  [[nodiscard]] std::int64_t integer() const { return std::get<std::int64_t>(value); }
  [[nodiscard]] const std::string& text() const { return std::get<std::string>(value); }

  /// Moves the value out.
  template <class T = std::string>
  std::optional<T> take() {
    return null() ? std::nullopt : std::optional<T>(std::get<T>(std::move(value)));
  }
};

using Row = std::vector<Cell>;
using Rows = std::vector<Row>;

/// A connection, in the hands of one thread. Throws StoreUnavailable for what may pass, else StoreError.
class Session {
 public:
  virtual ~Session() = default;

  /// Runs one statement, which is prepared on first use.
  virtual Rows execute(std::string_view statement, std::span<const Parameter> parameters) = 0;
  /// Runs several statements that have no parameters.
  virtual void script(const std::string& statements) = 0;

  virtual void begin() = 0;
  /// Commits, and raises the topics in every process that uses the database. If it is not shared, that
  /// happens as the session is given back, when the cache is up to date.
  virtual void commit(std::span<const std::string> topics) = 0;
  virtual void rollback() noexcept = 0;

  /// Within a transaction: lifts the time limits, and waits until no other such transaction is open.
  /// Returns whether the store's tables exist.
  virtual bool enter_maintenance() = 0;
  /// In maintenance: shuts other processes out of the store until the transaction ends.
  virtual void lock_tables() {}

  template <class... Arguments>
  Rows run(std::string_view statement, const Arguments&... arguments) {
    const std::initializer_list<Parameter> parameters{Parameter(arguments)...};
    return execute(statement, parameters);
  }

  /// The integer in the first row and column, if there is one.
  template <class... Arguments>
  std::optional<std::int64_t> integer(std::string_view statement, const Arguments&... arguments) {
    Rows rows = run(statement, arguments...);
    return rows.empty() ? std::nullopt : rows[0][0].take<std::int64_t>();
  }
};

}  // namespace depotwise::server::sql
