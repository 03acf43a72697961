#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {
namespace {

std::optional<Timestamp> read_time(const sql::Cell& cell) {
  if (cell.null()) return std::nullopt;
  return Timestamp(std::chrono::milliseconds(cell.integer()));
}

}  // namespace

JobPtr read_job(sql::Row& row) {
  Job job{.id = row[0].text(),
          .owner = row[1].text(),
          .name = row[2].take(),
          .state = job_state_named(row[3].text()).value(),
          .version = row[4].integer(),
          .created_at = read_time(row[5]).value(),
          .started_at = read_time(row[6]),
          .finished_at = read_time(row[7]),
          .progress = row[8].take(),
          .has_result = row[11].integer() != 0};
  if (!row[9].null()) job.error = JobError{row[9].text(), row[10].text()};
  job.json = render_job(job);
  return std::make_shared<const Job>(std::move(job));
}

void save_document(Transaction& transaction, std::int64_t job, std::string_view name, std::string_view body) {
  transaction->run("INSERT INTO documents (job, name, body) VALUES ($1, $2, $3)", job, name,
                   sql::Bytes{body});
}

JobPtr end_job(Transaction& transaction, std::int64_t number, JobState state,
               std::optional<std::string_view> result, const std::optional<JobError>& error) {
  const auto tasks = transaction->run("DELETE FROM tasks WHERE job = $1 RETURNING part", number);
  if (tasks.size() != 1 || tasks[0][0].integer() != whole_job) {
    transaction->run("DELETE FROM documents WHERE job = $1 AND name <> 'request'", number);
  }
  if (result) save_document(transaction, number, "result", *result);
  if (transaction->integer("INSERT INTO webhooks (job, due_at) SELECT number, now_ms() FROM jobs "
                           "WHERE number = $1 AND webhook_url IS NOT NULL RETURNING job",
                           number)) {
    transaction.announce(topic::webhooks);
  }
  JobPtr job =
      update_job(transaction, number,
                 "state = $2, has_result = $3, error_code = $4, error_message = $5, "
                 "finished_at = now_ms(), best_result = NULL, best_objective = NULL",
                 name_of(state), result.has_value(), error ? sql::Parameter(error->code) : sql::Parameter(),
                 error ? sql::Parameter(sql::Bytes{error->message}) : sql::Parameter());
  if (tasks.size() > 1) transaction.announce(topic::stop(job->id));
  return job;
}

JobPtr end_job_at_checkpoint(Transaction& transaction, std::int64_t number) {
  const auto best =
      transaction->run("SELECT best_result FROM jobs WHERE number = $1", number).at(0)[0].take();
  return end_job(transaction, number, JobState::cancelled, best);
}

void delete_job(Transaction& transaction, std::int64_t number, const std::string& id) {
  transaction->run("DELETE FROM jobs WHERE number = $1", number);
  transaction.announce_job(id, nullptr);
}

}  // namespace depotwise::server
