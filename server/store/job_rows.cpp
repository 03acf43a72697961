#include "depotwise/server/store/job_rows.hpp"

#include "depotwise/server/store/documents.hpp"
#include "depotwise/server/store/turns.hpp"

namespace depotwise::server {
namespace {

std::optional<Timestamp> read_time(const sql::Cell& cell) {
  if (cell.null()) return std::nullopt;
  return Timestamp(std::chrono::milliseconds(cell.integer()));
}

}  // namespace

Job read_job(const Database& database, sql::Row& row) {
  Job job;
  auto cell = row.begin();
  const auto next = [&]() -> sql::Cell& { return *cell++; };
  job.number = next().integer();
  job.id = next().text();
  job.owner = next().text();
  job.name = next().take();
  job.state = job_state_named(next().text()).value();
  job.version = next().integer();
  job.created_at = read_time(next()).value();
  job.started_at = read_time(next());
  job.finished_at = read_time(next());
  job.progress = next().take();
  const auto error_code = next().take();
  if (const auto message = next().take()) job.error = JobError{error_code.value(), *message};
  job.has_result = next().integer() != 0;
  job.result_status = next().take();
  if (const auto labels = next().take()) job.labels = labels_of(*labels);
  job.keep = next().integer() != 0;
  if (const auto ages_from = read_time(next()); ages_from && database.retention().count() > 0) {
    job.expires_at = *ages_from + database.retention();
  }
  job.parent = next().take();
  job.attempts = next().integer();
  job.traceparent = next().take();
  if (const auto state = next().take()) job.webhook = WebhookFate{*state, next().integer(), next().take()};
  return job;
}

JobPtr show_job(sql::Session& session, Job job) {
  place_in_queue(session, {&job, 1});
  return rendered(std::move(job));
}

std::optional<Job> select_job(const Database& database, sql::Session& session, std::string_view owner,
                              std::string_view id, const char* clause) {
  if (!is_job_id(id)) return std::nullopt;
  // The owner is compared here, so that the only index in question is the one on the id.
  auto rows = session.run("SELECT " + job_columns + " FROM jobs WHERE id = $1 " + clause, id);
  if (rows.empty()) return std::nullopt;
  Job job = read_job(database, rows[0]);
  return job.owner == owner ? std::optional(std::move(job)) : std::nullopt;
}

void index_labels(Transaction& transaction, std::int64_t number, const Labels& labels) {
  for (const auto& [name, value] : labels) {
    transaction->run("INSERT INTO labels (job, label, value) VALUES ($1, $2, $3)", number, sql::Bytes{name},
                     sql::Bytes{value});
  }
}

JobPtr end_job(Transaction& transaction, std::int64_t number, JobState state,
               std::optional<std::string_view> result_status, const std::optional<JobError>& error) {
  const auto tasks = transaction->run("DELETE FROM tasks WHERE job = $1 RETURNING part", number);
  drop_documents(transaction, number, "name NOT IN ('request', 'result')");
  JobPtr job = update_job(transaction, number,
                          "state = $2, has_result = $3, result_status = $4, error_code = $5, "
                          "error_message = $6, finished_at = now_ms(), best_summary = NULL, "
                          "best_objective = NULL, ages_from = CASE WHEN keep = 0 THEN now_ms() END",
                          name_of(state), result_status.has_value(), result_status,
                          error ? sql::Parameter(error->code) : sql::Parameter(),
                          error ? sql::Parameter(sql::Bytes{error->message}) : sql::Parameter());
  if (job->webhook) {
    transaction->run("INSERT INTO webhooks (job, due_at) VALUES ($1, now_ms())", number);
    transaction.announce(topic::webhooks);
  }
  if (tasks.size() > 1) transaction.announce(topic::stop(job->id));
  return job;
}

JobPtr end_job_at_checkpoint(Transaction& transaction, std::int64_t number) {
  const auto has_plan = transaction->integer(
      "UPDATE documents SET name = 'result' WHERE job = $1 AND name = 'checkpoint' RETURNING job", number);
  return end_job(transaction, number, JobState::cancelled,
                 has_plan ? std::optional("feasible") : std::nullopt);
}

void delete_job(Transaction& transaction, std::int64_t number, const std::string& id) {
  drop_documents(transaction, number, "TRUE");
  transaction->run("DELETE FROM jobs WHERE number = $1", number);
  transaction.announce_job(id, nullptr);
}

}  // namespace depotwise::server
