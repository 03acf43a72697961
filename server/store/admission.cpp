#include "depotwise/server/store/admission.hpp"

#include <random>

#include "depotwise/server/store/documents.hpp"
#include "depotwise/server/store/job_rows.hpp"
#include "depotwise/server/store/turns.hpp"

namespace depotwise::server {
namespace {

std::optional<Admission> earlier_admission(const Database& database, sql::Session& session,
                                           const Submission& submission) {
  if (!submission.idempotency_key) return std::nullopt;
  auto rows =
      session.run("SELECT " + job_columns + ", body_hash FROM jobs WHERE owner = $1 AND idempotency_key = $2",
                  submission.owner, sql::bytes(submission.idempotency_key));
  if (rows.empty()) return std::nullopt;
  if (rows[0].back().text() != submission.body_hash) return Admission{Admission::Outcome::key_reused};
  return Admission{Admission::Outcome::repeated, show_job(session, read_job(database, rows[0]))};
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

/// The answer to a submission that makes no new job.
std::optional<Admission> answer_without_job(const Database& database, sql::Session& session,
                                            const Submission& submission) {
  if (auto earlier = earlier_admission(database, session, submission)) return earlier;
  if (auto refusal = refusal_for_room(session, submission)) return refusal;
  database.require_room(submission.request.size());
  return std::nullopt;
}

Job insert_job(Transaction& transaction, std::int64_t number, const Submission& submission,
               const StagedDocument& request) {
  auto rows = transaction->run(
      "INSERT INTO jobs (number, id, owner, name, idempotency_key, body_hash, webhook_url, webhook_state, "
      "label_set, keep, parent, traceparent, memory_bytes, state, created_at) "
      "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, 'queued', now_ms()) RETURNING " +
          job_columns,
      number, new_job_id(), submission.owner, sql::bytes(submission.name),
      sql::bytes(submission.idempotency_key), sql::Bytes{submission.body_hash},
      sql::bytes(submission.webhook_url),
      submission.webhook_url ? sql::Parameter(std::string_view("pending")) : sql::Parameter(),
      sql::Bytes{labels_json(submission.labels)}, submission.keep, submission.parent, submission.traceparent,
      submission.memory_bytes);
  index_labels(transaction, number, submission.labels);
  request.attach(transaction, number, "request");
  transaction->run("INSERT INTO tasks (job, part, owner) VALUES ($1, $2, $3)", number, whole_job,
                   submission.owner);
  return read_job(transaction.database(), rows[0]);
}

}  // namespace

Admission admit(Database& database, const Submission& submission) {
  check_labels(submission.labels);
  std::optional<Job> parent;
  if (submission.parent || StagedDocument::is_large(submission.request)) {
    // A first look, so that nothing is uploaded in vain.
    const SessionPtr session = database.session();
    if (auto answer = answer_without_job(database, *session, submission)) return *answer;
    parent = select_job(database, *session, submission.owner, submission.parent.value_or(""));
  }
  const StagedDocument request(database, submission.request,
                               parent ? std::optional(parent->number) : std::nullopt);

  Transaction transaction(database);
  // This row stays locked until the commit, so keys and quotas are exact however many nodes submit.
  const std::int64_t number =
      *transaction->integer("UPDATE depotwise_store SET last_job = last_job + 1 RETURNING last_job");
  if (auto answer = answer_without_job(database, *transaction, submission)) return *answer;
  transaction->run(
      "INSERT INTO owners (name) SELECT $1 WHERE NOT EXISTS (SELECT 1 FROM owners WHERE name = $1)",
      submission.owner);
  const JobPtr job = show_job(*transaction, insert_job(transaction, number, submission, request));
  transaction.announce_job(job->id, job);
  transaction.announce(topic::tasks);
  transaction.commit();
  return {Admission::Outcome::created, job};
}

void rehearse_admission(Database& database, bool to_disk) {
  const Submission submission{.request = "{}", .labels = {{"probe", ""}}};
  const StagedDocument request(database, submission.request);
  // No real job's number, and hardly ever that of another rehearsal, which it would wait for.
  const std::int64_t number = -1 - std::int64_t{std::random_device()()};
  Transaction transaction(database);
  insert_job(transaction, number, submission, request);
  rehearse_upload(transaction);
  transaction->run("UPDATE tasks SET attempt = 1, leased_until = now_ms() WHERE job = $1", number);
  transaction->run("UPDATE jobs SET state = 'running' WHERE number = $1", number);
  serve_last(transaction, "no key's name");
  transaction->run("DELETE FROM jobs WHERE number = $1", number);
  if (!to_disk) return;
  transaction->run("UPDATE depotwise_store SET checked_at = now_ms()");  // Last, as submissions wait for it.
  transaction.commit();
}

}  // namespace depotwise::server
