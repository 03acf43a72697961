#include "depotwise/server/store/outbox.hpp"

#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {

std::optional<Delivery> Outbox::claim(std::chrono::milliseconds term) {
  Transaction transaction(database_);
  auto rows = transaction->run("SELECT " + job_columns +
                               ", webhook_url, attempt, job FROM webhooks JOIN jobs ON number = job "
                               "WHERE due_at <= now_ms() ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED");
  if (rows.empty()) return std::nullopt;
  const auto last = rows[0].rbegin();
  const Delivery delivery{.number = last[0].integer(),
                          .attempt = last[1].integer() + 1,
                          .url = last[2].text(),
                          .job = read_job(rows[0])};
  transaction->run("UPDATE webhooks SET attempt = $2, due_at = now_ms() + $3 WHERE job = $1", delivery.number,
                   delivery.attempt, term.count());
  transaction.commit();
  return delivery;
}

void Outbox::settle(const Delivery& delivery) {
  database_.session()->run("DELETE FROM webhooks WHERE job = $1", delivery.number);
}

void Outbox::postpone(const Delivery& delivery, std::chrono::milliseconds pause) {
  database_.session()->run("UPDATE webhooks SET due_at = now_ms() + $3 WHERE job = $1 AND attempt = $2",
                           delivery.number, delivery.attempt, pause.count());
}

Subscription Outbox::watch(std::function<void()> callback) {
  return database_.subscribe(topic::webhooks, std::move(callback));
}

}  // namespace depotwise::server
