// The steps that the store, the queue and the outbox share.
//
// Whoever changes a job or anything that belongs to it locks the job's row first. That one rule keeps
// transactions on PostgreSQL from crossing or deadlocking.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

/// The columns that `read_job` expects at the start of a row.
inline const std::string job_columns =
    "number, id, owner, name, state, version, created_at, started_at, finished_at, progress, error_code, "
    "error_message, has_result, result_status, label_set, keep, ages_from, parent, attempts, traceparent, "
    "webhook_state, webhook_attempts, webhook_error";

inline constexpr std::int64_t whole_job = -1;  ///< As a task's part.

/// All but its place in the queue and its JSON.
Job read_job(const Database& database, sql::Row& row);

/// The job as clients get it, with its place in the queue.
JobPtr show_job(sql::Session& session, Job job);

/// Nothing if the owner has no such job. `clause` ends the statement.
std::optional<Job> select_job(const Database& database, sql::Session& session, std::string_view owner,
                              std::string_view id, const char* clause = "");

/// Applies `assignments`, whose parameters are $2 and up, as a new version of the job, and announces it.
template <class... Arguments>
JobPtr update_job(Transaction& transaction, std::int64_t number, const std::string& assignments,
                  const Arguments&... arguments) {
  auto rows = transaction->run(
      "UPDATE jobs SET version = version + 1, " + assignments + " WHERE number = $1 RETURNING " + job_columns,
      number, arguments...);
  JobPtr job = show_job(*transaction, read_job(transaction.database(), rows.at(0)));
  transaction.announce_job(job->id, job);
  return job;
}

/// Adds the rows by which a job is listed. Its column `label_set` is what is shown.
void index_labels(Transaction& transaction, std::int64_t number, const Labels& labels);

/// Ends the job, takes its tasks from whoever holds them, and posts its webhook. If it has a result, that is
/// attached already and has this status.
JobPtr end_job(Transaction& transaction, std::int64_t number, JobState state,
               std::optional<std::string_view> result_status,
               const std::optional<JobError>& error = std::nullopt);

/// Ends the job as cancelled, with its checkpoint as the result if it has one.
JobPtr end_job_at_checkpoint(Transaction& transaction, std::int64_t number);

void delete_job(Transaction& transaction, std::int64_t number, const std::string& id);

}  // namespace depotwise::server
