#include "depotwise/server/store/outbox.hpp"

#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {
namespace {

void lock_job_of(Transaction& transaction, const Delivery& delivery) {
  transaction->run("SELECT 1 FROM jobs WHERE number = $1 FOR UPDATE", delivery.job->number);
}

void record_fate(Transaction& transaction, const Delivery& delivery, std::string_view state,
                 const std::optional<std::string>& failure) {
  update_job(transaction, delivery.job->number,
             "webhook_state = $2, webhook_attempts = $3, webhook_error = $4", state, delivery.attempt,
             sql::bytes(failure));
  transaction.commit();
}

}  // namespace

std::optional<Delivery> Outbox::claim(std::chrono::milliseconds term) {
  Transaction transaction(database_);
  auto rows = transaction->run("SELECT " + job_columns +
                               ", webhook_url, attempt FROM webhooks JOIN jobs ON number = job "
                               "WHERE due_at <= now_ms() ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED");
  if (rows.empty()) return std::nullopt;
  const auto last = rows[0].rbegin();
  const Delivery delivery{
      .attempt = last[0].integer() + 1, .url = last[1].text(), .job = rendered(read_job(database_, rows[0]))};
  transaction->run("UPDATE webhooks SET attempt = $2, due_at = now_ms() + $3 WHERE job = $1",
                   delivery.job->number, delivery.attempt, term.count());
  transaction.commit();
  return delivery;
}

void Outbox::settle(const Delivery& delivery, const std::optional<std::string>& failure) {
  Transaction transaction(database_);
  lock_job_of(transaction, delivery);
  if (transaction->integer("DELETE FROM webhooks WHERE job = $1 RETURNING job", delivery.job->number)) {
    record_fate(transaction, delivery, failure ? "failed" : "delivered", failure);
  }
}

void Outbox::postpone(const Delivery& delivery, std::chrono::milliseconds pause, const std::string& failure) {
  Transaction transaction(database_);
  lock_job_of(transaction, delivery);
  if (transaction->integer(
          "UPDATE webhooks SET due_at = now_ms() + $3 WHERE job = $1 AND attempt = $2 RETURNING job",
          delivery.job->number, delivery.attempt, pause.count())) {
    record_fate(transaction, delivery, "pending", failure);
  }
}

Subscription Outbox::watch(std::function<void()> callback) {
  return database_.subscribe(topic::webhooks, std::move(callback));
}

}  // namespace depotwise::server
