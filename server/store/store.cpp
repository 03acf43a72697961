#include "depotwise/server/store/store.hpp"

#include <limits>

#include "depotwise/server/store/admission.hpp"
#include "depotwise/server/store/job_rows.hpp"
#include "depotwise/server/store/outbox.hpp"
#include "depotwise/server/store/queue.hpp"
#include "depotwise/server/store/schema.hpp"

namespace depotwise::server {
namespace {

/// The job's columns and then its number, or nothing. `clause` ends the statement.
std::optional<sql::Row> select_job(sql::Session& session, std::string_view owner, std::string_view id,
                                   const char* clause = "") {
  if (!is_job_id(id)) return std::nullopt;
  // The owner is compared here, so that the only index in question is the one on the id.
  auto rows = session.run("SELECT " + job_columns + ", number FROM jobs WHERE id = $1 " + clause, id);
  if (rows.empty() || rows[0][1].text() != owner) return std::nullopt;
  return std::move(rows[0]);
}

class SqlStore final : public Store {
 public:
  explicit SqlStore(std::unique_ptr<Database> database)
      : database_(std::move(database)), queue_(*database_), outbox_(*database_) {}

  Admission submit(const Submission& submission) override { return admit(*database_, submission); }

  JobPtr peek(std::string_view owner, std::string_view id) override {
    JobPtr job = database_->cache().get(id);
    return job && job->owner == owner ? job : nullptr;
  }

  JobPtr find(std::string_view owner, std::string_view id) override {
    if (JobPtr job = peek(owner, id)) return job;
    const SessionPtr session = database_->session();
    auto row = select_job(*session, owner, id);
    if (!row) return nullptr;
    JobPtr job = read_job(*row);
    database_->cache().set(job->id, job);
    return job;
  }

  JobPage list(const JobQuery& query) override {
    const std::string select =
        "SELECT " + job_columns + ", number FROM jobs WHERE owner = $1 AND number < $2";
    const std::string order = " ORDER BY number DESC LIMIT $3";
    const std::int64_t before = query.cursor.value_or(std::numeric_limits<std::int64_t>::max());
    auto rows = query.state ? database_->session()->run(select + " AND state = $4" + order, query.owner,
                                                        before, query.limit + 1, name_of(*query.state))
                            : database_->session()->run(select + order, query.owner, before, query.limit + 1);
    JobPage page;
    if (rows.size() > query.limit) {
      page.next_cursor = rows.back().back().integer() + 1;
      rows.pop_back();
    }
    for (auto& row : rows) page.jobs.push_back(read_job(row));
    return page;
  }

  std::optional<std::string> request(std::string_view owner, std::string_view id) override {
    return document(owner, id, "request");
  }

  std::optional<std::string> result(std::string_view owner, std::string_view id) override {
    return document(owner, id, "result");
  }

  JobPtr cancel(std::string_view owner, std::string_view id) override {
    Transaction transaction(*database_);
    auto row = select_job(*transaction, owner, id, "FOR UPDATE");
    if (!row) return nullptr;
    JobPtr job = read_job(*row);
    if (is_final(job->state)) return job;
    const std::int64_t number = row->back().integer();
    if (transaction->integer("SELECT part FROM tasks WHERE job = $1 AND leased_until IS NOT NULL LIMIT 1",
                             number)) {
      transaction->run("UPDATE jobs SET cancelling = 1 WHERE number = $1", number);
      transaction->run("DELETE FROM tasks WHERE job = $1 AND leased_until IS NULL", number);
      transaction.announce(topic::stop(id));
    } else {
      job = end_job_at_checkpoint(transaction, number);
    }
    transaction.commit();
    return job;
  }

  bool remove(std::string_view owner, std::string_view id) override {
    Transaction transaction(*database_);
    const auto row = select_job(*transaction, owner, id, "FOR UPDATE");
    if (!row) return false;
    delete_job(transaction, row->back().integer(), std::string(id));
    transaction.announce(topic::stop(id));
    transaction.commit();
    return true;
  }

  Subscription watch(std::string_view id, std::function<void()> on_change) override {
    return database_->subscribe(topic::job(id), std::move(on_change));
  }

  StoreCounts counts() override {
    auto rows = database_->session()->run(R"(SELECT
        (SELECT count(*) FROM jobs WHERE state = 'queued'),
        (SELECT count(*) FROM jobs WHERE state = 'running'),
        (SELECT count(*) FROM jobs WHERE state = 'succeeded'),
        (SELECT count(*) FROM jobs WHERE state = 'failed'),
        (SELECT count(*) FROM jobs WHERE state = 'cancelled'),
        (SELECT count(*) FROM tasks WHERE leased_until IS NULL),
        (SELECT count(*) FROM webhooks),
        (SELECT coalesce(now_ms() - min(created_at), 0) FROM jobs WHERE state = 'queued'))");
    const auto at = [&](std::size_t column) { return static_cast<std::size_t>(rows[0][column].integer()); };
    return {at(0), at(1), at(2), at(3),
            at(4), at(5), at(6), static_cast<double>(rows[0][7].integer()) / 1000};
  }

  void check() override {
    database_->require_room(0);
    // A real write, as only that finds a quota or a failing disk; but at most ten a second, however often it
    // is asked.
    const SessionPtr session = database_->session();
    session->run(
        "UPDATE depotwise_store SET checked_at = now_ms() "
        "WHERE coalesce(checked_at, 0) NOT BETWEEN now_ms() - 100 AND now_ms()");
    if (session->integer("SELECT format FROM depotwise_store") != std::ssize(migrations())) {
      throw StoreUnavailable("a newer release of depotwise has changed the store's format");
    }
  }

  [[nodiscard]] bool shared() const override { return database_->shared(); }
  [[nodiscard]] std::string description() const override { return database_->description(); }
  Queue& queue() override { return queue_; }
  Outbox& outbox() override { return outbox_; }

 private:
  std::optional<std::string> document(std::string_view owner, std::string_view id, std::string_view name) {
    const SessionPtr session = database_->session();
    const auto job = select_job(*session, owner, id);
    if (!job) return std::nullopt;
    auto rows =
        session->run("SELECT body FROM documents WHERE job = $1 AND name = $2", job->back().integer(), name);
    return rows.empty() ? std::nullopt : rows[0][0].take();
  }

  std::unique_ptr<Database> database_;
  Queue queue_;
  Outbox outbox_;
};

/// Whoever held a lease in a store that only one process can open is gone, so there is no need to wait.
void end_inherited_leases(Database& database) {
  try {
    database.session()->run("UPDATE tasks SET leased_until = 0 WHERE leased_until IS NOT NULL");
  } catch (const StoreUnavailable&) {
    // On a full disk results can still be read, and the leases run out by themselves.
  }
}

}  // namespace

std::unique_ptr<Store> open_store(const StoreSettings& settings) {
  auto database = open_database(settings);
  migrate(*database);
  if (!database->shared()) end_inherited_leases(*database);
  return std::make_unique<SqlStore>(std::move(database));
}

}  // namespace depotwise::server
