#include "depotwise/server/store/held_task.hpp"

#include <fmt/core.h>

#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {

TaskKind kind_of_task(std::int64_t part, std::int64_t parts) {
  if (part == whole_job) return TaskKind::whole;
  return part < parts ? TaskKind::part : TaskKind::merge;
}

StagedReport::StagedReport(Database& database, const Lease& lease, Report given) : report(std::move(given)) {
  if (report.progress) report.progress = abridged_progress(std::move(*report.progress));
  if (!report.checkpoint) return;
  checkpoint.emplace(database, report.checkpoint->result);
  if (lease.part != whole_job) summary = summary_of_checkpoint(report.checkpoint->result);
}

HeldTask::HeldTask(Database& database, const Lease& lease) : transaction(database), lease_(lease) {
  // By its id: a standby that was promoted without the latest commits gives their numbers to other jobs.
  const auto job =
      transaction->run("SELECT owner, cancelling, parts FROM jobs WHERE id = $1 FOR UPDATE", lease.job_id);
  if (job.empty()) return;
  owner = job[0][0].text();
  cancelling = job[0][1].integer() != 0;
  parts = job[0][2].integer();
  held_ = transaction
              ->integer(
                  "SELECT 1 FROM tasks WHERE job = $1 AND part = $2 AND attempt = $3 "
                  "AND leased_until IS NOT NULL",
                  lease.job, lease.part, lease.attempt)
              .has_value();
}

void HeldTask::save(const StagedReport& staged) {
  const Report& report = staged.report;
  if (staged.checkpoint &&
      transaction->integer("UPDATE jobs SET best_summary = $2, best_objective = $3 WHERE number = $1 "
                           "AND (best_objective IS NULL OR best_objective >= $3) RETURNING number",
                           lease_.job, sql::bytes(staged.summary), report.checkpoint->objective)) {
    drop_documents(transaction, lease_.job, "name = 'checkpoint'");
    staged.checkpoint->attach(transaction, lease_.job, "checkpoint");
  }
  if (!report.progress) return;
  std::string progress = *report.progress;
  if (kind() == TaskKind::part) {
    auto rows = transaction->run(
        "SELECT best_summary, (SELECT count(*) FROM documents WHERE job = $1 "
        "AND name NOT IN ('request', 'checkpoint')) FROM jobs WHERE number = $1",
        lease_.job);
    progress = progress_of_parts(progress, rows[0][0].take(), rows[0][1].integer(), parts);
  }
  update_job(transaction, lease_.job, "progress = $2", sql::Bytes{progress});
}

std::size_t HeldTask::count(const std::string& column) {
  return *transaction->integer(
      fmt::format("UPDATE tasks SET {0} = {0} + 1 WHERE job = $1 AND part = $2 RETURNING {0}", column),
      lease_.job, lease_.part);
}

void HeldTask::add_siblings(std::int64_t first, std::int64_t end) {
  transaction->run(
      "WITH RECURSIVE siblings (part) AS "
      "(SELECT CAST($3 AS BIGINT) UNION ALL SELECT part + 1 FROM siblings WHERE part + 1 < $4) "
      "INSERT INTO tasks (job, part, owner) SELECT $1, part, $2 FROM siblings",
      lease_.job, owner, first, end);
  transaction.announce(topic::tasks);
}

void HeldTask::remove() {
  transaction->run("DELETE FROM tasks WHERE job = $1 AND part = $2", lease_.job, lease_.part);
}

void HeldTask::put_back(const std::optional<JobError>& error) {
  if (cancelling) {
    end_job_at_checkpoint(transaction, lease_.job);
  } else if (error) {
    end_job(transaction, lease_.job, JobState::failed, std::nullopt, error);
  } else {
    transaction->run("UPDATE tasks SET leased_until = NULL WHERE job = $1 AND part = $2", lease_.job,
                     lease_.part);
    if (kind() == TaskKind::whole) update_job(transaction, lease_.job, "state = 'queued'");
    transaction.announce(topic::tasks);
  }
}

}  // namespace depotwise::server
