#include "depotwise/server/store/admission.hpp"

#include <algorithm>

#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {
namespace {

std::optional<Admission> earlier_admission(sql::Session& session, const Submission& submission) {
  if (!submission.idempotency_key) return std::nullopt;
  auto rows =
      session.run("SELECT " + job_columns + ", body_hash FROM jobs WHERE owner = $1 AND idempotency_key = $2",
                  submission.owner, sql::bytes(submission.idempotency_key));
  if (rows.empty()) return std::nullopt;
  if (rows[0].back().text() != submission.body_hash) return Admission{Admission::Outcome::key_reused};
  return Admission{Admission::Outcome::repeated, read_job(rows[0])};
}

std::optional<Admission> refusal_for_room(sql::Session& session, const Submission& submission) {
  const auto reached = [&](const std::optional<std::size_t>& limit, std::string_view count,
                           const auto&... owner) {
    return limit && static_cast<std::size_t>(*session.integer(count, owner...)) >= *limit;
  };
  if (reached(submission.max_queued, "SELECT count(*) FROM jobs WHERE state = 'queued'")) {
    return Admission{Admission::Outcome::queue_full};
  }
  if (reached(submission.max_queued_for_owner,
              "SELECT count(*) FROM jobs WHERE state = 'queued' AND owner = $1", submission.owner)) {
    return Admission{Admission::Outcome::quota_exceeded};
  }
  return std::nullopt;
}

/// Start-time fair queueing. Tasks run in order of turn, and a new one takes the turn after its owner's last
/// or the turn now being served, whichever is later. So an owner's first job waits behind at most one job of
/// each other owner, and a claim is one step along an index. Retries and merges do not mark the present turn.
std::int64_t next_turn(sql::Session& session, const std::string& owner) {
  auto rows = session.run(
      "SELECT (SELECT turn + 1 FROM tasks WHERE owner = $1 ORDER BY turn DESC LIMIT 1), coalesce("
      "(SELECT turn FROM tasks WHERE leased_until IS NULL AND turn >= 0 AND attempt = 0 ORDER BY turn LIMIT "
      "1),"
      "(SELECT max(turn + 1) FROM tasks WHERE leased_until IS NOT NULL))",
      owner);
  return std::max(rows[0][0].take<std::int64_t>().value_or(0), rows[0][1].take<std::int64_t>().value_or(0));
}

}  // namespace

Admission admit(Database& database, const Submission& submission) {
  Transaction transaction(database);
  // This row stays locked until the commit, so keys and quotas are exact however many nodes submit.
  const std::int64_t number =
      *transaction->integer("UPDATE depotwise_store SET last_job = last_job + 1 RETURNING last_job");
  if (auto earlier = earlier_admission(*transaction, submission)) return *earlier;
  if (auto refusal = refusal_for_room(*transaction, submission)) return *refusal;
  database.require_room(submission.request.size());

  auto rows = transaction->run(
      "INSERT INTO jobs (number, id, owner, name, idempotency_key, body_hash, webhook_url, state, "
      "created_at) "
      "VALUES ($1, $2, $3, $4, $5, $6, $7, 'queued', now_ms()) RETURNING " +
          job_columns,
      number, new_job_id(), submission.owner, sql::bytes(submission.name),
      sql::bytes(submission.idempotency_key), sql::Bytes{submission.body_hash},
      sql::bytes(submission.webhook_url));
  const JobPtr job = read_job(rows[0]);
  save_document(transaction, number, "request", submission.request);
  transaction->run("INSERT INTO tasks (job, part, owner, turn) VALUES ($1, $2, $3, $4)", number, whole_job,
                   submission.owner, next_turn(*transaction, submission.owner));
  transaction.announce_job(job->id, job);
  transaction.announce(topic::tasks);
  transaction.commit();
  return {Admission::Outcome::created, job};
}

}  // namespace depotwise::server
