#include "depotwise/server/store/store.hpp"

#include <atomic>

#include "depotwise/server/store/admission.hpp"
#include "depotwise/server/store/documents.hpp"
#include "depotwise/server/store/job_rows.hpp"
#include "depotwise/server/store/listing.hpp"
#include "depotwise/server/store/outbox.hpp"
#include "depotwise/server/store/queue.hpp"
#include "depotwise/server/store/schema.hpp"

namespace depotwise::server {
namespace {

Labels changed_labels(Labels labels, const JobChanges& changes) {
  if (changes.clear_labels) labels.clear();
  for (const auto& [name, value] : changes.labels) {
    labels.erase(name);
    if (value) labels.emplace(name, *value);
  }
  check_labels(labels);
  return labels;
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
    auto found = select_job(*database_, *session, owner, id);
    if (!found) return nullptr;
    JobPtr job = show_job(*session, std::move(*found));
    database_->cache().set(job->id, job);
    return job;
  }

  JobPage list(const JobQuery& query) override { return list_jobs_of(*database_, query); }

  std::optional<std::string> request(std::string_view owner, std::string_view id) override {
    return document(owner, id, "request");
  }

  std::optional<std::string> result(std::string_view owner, std::string_view id) override {
    return document(owner, id, "result");
  }

  DocumentSizes sizes(std::string_view owner, std::string_view id) override {
    const SessionPtr session = database_->session();
    const auto job = select_job(*database_, *session, owner, id);
    if (!job) return {};
    return {document_size(*session, job->number, "request"), document_size(*session, job->number, "result")};
  }

  JobPtr update(std::string_view owner, std::string_view id, const JobChanges& changes,
                std::optional<std::int64_t> if_version) override {
    Transaction transaction(*database_);
    const auto job = lock_job(transaction, owner, id, if_version);
    if (!job) return nullptr;
    const Labels labels = changed_labels(job->labels, changes);
    const bool keep = changes.keep.value_or(job->keep);
    if (labels == job->labels && keep == job->keep) return show_job(*transaction, *job);
    transaction->run("DELETE FROM labels WHERE job = $1", job->number);
    index_labels(transaction, job->number, labels);
    JobPtr updated = update_job(
        transaction, job->number,
        "label_set = $2, keep = $3, ages_from = CASE WHEN $4 = 1 THEN coalesce(ages_from, now_ms()) END",
        sql::Bytes{labels_json(labels)}, keep, !keep && is_final(job->state));
    transaction.commit();
    return updated;
  }

  JobPtr cancel(std::string_view owner, std::string_view id) override {
    Transaction transaction(*database_);
    auto found = lock_job(transaction, owner, id);
    if (!found) return nullptr;
    JobPtr job = rendered(std::move(*found));
    if (is_final(job->state)) return job;
    if (transaction->integer("SELECT part FROM tasks WHERE job = $1 AND leased_until IS NOT NULL LIMIT 1",
                             job->number)) {
      transaction->run("UPDATE jobs SET cancelling = 1 WHERE number = $1", job->number);
      transaction->run("DELETE FROM tasks WHERE job = $1 AND leased_until IS NULL", job->number);
      transaction.announce(topic::stop(id));
    } else {
      job = end_job_at_checkpoint(transaction, job->number);
    }
    transaction.commit();
    return job;
  }

  bool remove(std::string_view owner, std::string_view id, std::optional<std::int64_t> if_version) override {
    Transaction transaction(*database_);
    const auto job = lock_job(transaction, owner, id, if_version);
    if (!job) return false;
    delete_job(transaction, job->number, job->id);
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
        (SELECT coalesce(now_ms() - min(created_at), 0) FROM jobs WHERE state = 'queued'),
        (SELECT count(*) FROM tasks WHERE leased_until IS NOT NULL))");
    const auto at = [&](std::size_t column) { return static_cast<std::size_t>(rows[0][column].integer()); };
    return {at(0), at(1), at(2), at(3), at(4), at(5), at(6), static_cast<double>(rows[0][7].integer()) / 1000,
            at(8)};
  }

  void check() override try {
    database_->require_room(0);
    if (database_->session()->integer("SELECT format FROM depotwise_store") != std::ssize(migrations())) {
      throw StoreUnavailable("a newer release of depotwise has changed the store's format");
    }
    // Only a commit finds a quota or a failing disk; but it makes at most ten a second, however often it is
    // asked.
    const auto now = Clock::now();
    const bool to_disk = now - written_at_.load() > std::chrono::milliseconds(100);
    rehearse_admission(*database_, to_disk);
    if (to_disk) written_at_ = now;
  } catch (const StoreError& error) {
    throw StoreUnavailable(error.what());
  }

  [[nodiscard]] bool shared() const override { return database_->shared(); }
  [[nodiscard]] std::string description() const override { return database_->description(); }
  Queue& queue() override { return queue_; }
  Outbox& outbox() override { return outbox_; }

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<Job> lock_job(Transaction& transaction, std::string_view owner, std::string_view id,
                              std::optional<std::int64_t> if_version = {}) {
    auto job = select_job(*database_, *transaction, owner, id, "FOR UPDATE");
    if (job && if_version && job->version != *if_version) throw VersionMismatch();
    return job;
  }

  std::optional<std::string> document(std::string_view owner, std::string_view id, std::string_view name) {
    const auto job = select_job(*database_, *database_->session(), owner, id);
    return job ? read_document(*database_, job->number, name) : std::nullopt;
  }

  std::unique_ptr<Database> database_;
  Queue queue_;
  Outbox outbox_;
  std::atomic<Clock::time_point> written_at_{};
};

/// Whoever held a lease or staged a document in a store that only one process can open is gone, so there is
/// no need to wait.
void take_over(Database& database) {
  try {
    database.seal();
    drop_abandoned_contents(database, {});
    database.session()->run("UPDATE tasks SET leased_until = 0 WHERE leased_until IS NOT NULL");
  } catch (const StoreUnavailable&) {
    // On a full disk results can still be read, and the leases run out by themselves.
  }
}

}  // namespace

std::unique_ptr<Store> open_store(const StoreSettings& settings) {
  auto database = open_database(settings);
  migrate(*database);
  if (!database->shared()) take_over(*database);
  return std::make_unique<SqlStore>(std::move(database));
}

}  // namespace depotwise::server
