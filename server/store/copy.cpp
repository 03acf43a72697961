#include "depotwise/server/store/copy.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

#include "depotwise/server/store/schema.hpp"

namespace depotwise::server {
namespace {

sql::Parameter parameter_of(const sql::Cell& cell) {
  if (const auto* number = std::get_if<std::int64_t>(&cell.value)) return *number;
  if (const auto* number = std::get_if<double>(&cell.value)) return *number;
  if (cell.null()) return {};
  return cell.binary ? sql::Parameter(sql::Bytes{cell.text()}) : sql::Parameter(cell.text());
}

/// A row at a time, as one may be very large. Both sides have the same columns in the same order.
std::size_t copy_table(sql::Session& from, sql::Session& to, std::string_view table) {
  const std::string next =
      fmt::format("SELECT *, rowid FROM {} WHERE rowid > $1 ORDER BY rowid LIMIT 1", table);
  std::size_t count = 0;
  for (auto rows = from.run(next, 0); !rows.empty(); rows = from.run(next, rows[0].back().integer())) {
    std::vector<sql::Parameter> values;
    std::vector<std::string> places;
    for (const auto& cell : std::span(rows[0]).first(rows[0].size() - 1)) {
      values.push_back(parameter_of(cell));
      places.push_back(fmt::format("${}", values.size()));
    }
    to.execute(fmt::format("INSERT INTO {} VALUES ({})", table, fmt::join(places, ", ")), values);
    ++count;
  }
  return count;
}

}  // namespace

std::size_t copy_store(const std::string& sqlite_file, const std::string& postgres_url) {
  if (is_postgres_url(sqlite_file) || !is_postgres_url(postgres_url)) {
    throw std::invalid_argument("a store is copied from a SQLite file to a postgresql:// URL, in that order");
  }
  if (!std::filesystem::exists(sqlite_file))
    throw std::invalid_argument("there is no store at " + sqlite_file);
  const auto source = open_sqlite({.location = sqlite_file});
  const auto target = open_postgres({.location = postgres_url});
  migrate(*target);

  // Never committed, so the release that wrote the file can still open it.
  Transaction from(*source);
  apply_migrations(from);
  Transaction to(*target);
  to->enter_maintenance();
  to->run("UPDATE depotwise_store SET last_job = last_job + $1",
          from->integer("SELECT last_job FROM depotwise_store"));
  if (to->integer("SELECT number FROM jobs LIMIT 1")) {
    throw StoreError("the store " + target->description() +
                     " already holds jobs; copy into an empty database");
  }
  to->run("DELETE FROM owners");
  const std::size_t jobs = copy_table(*from, *to, "jobs");
  for (const char* table : {"labels", "contents", "pieces", "documents", "owners", "tasks", "webhooks"})
    copy_table(*from, *to, table);
  to->run("UPDATE tasks SET leased_until = 0 WHERE leased_until IS NOT NULL");
  to.announce(topic::tasks);
  to.commit();
  return jobs;
}

}  // namespace depotwise::server
