#include "depotwise/server/store/schema.hpp"

#include <fmt/format.h>

#include <array>

namespace depotwise::server {
namespace {

// A released step never changes. A new one comes with a store of its format in tests/fixtures/store.
// Times are milliseconds since 1970.
constexpr std::string_view format_1 = R"(
CREATE TABLE depotwise_store (        -- One row. Submissions take turns by locking it.
  format     BIGINT NOT NULL,
  last_job   BIGINT NOT NULL,
  checked_at BIGINT
);
INSERT INTO depotwise_store (format, last_job) VALUES (0, 0);

CREATE TABLE jobs (
  number          BIGINT PRIMARY KEY, -- In order of submission, and never reused.
  id              TEXT NOT NULL UNIQUE,
  owner           TEXT NOT NULL,
  name            BYTEA,
  state           TEXT NOT NULL,
  version         BIGINT NOT NULL DEFAULT 1,
  created_at      BIGINT NOT NULL,
  started_at      BIGINT,
  finished_at     BIGINT,
  progress        BYTEA,
  error_code      TEXT,
  error_message   BYTEA,
  has_result      BIGINT NOT NULL DEFAULT 0,
  cancelling      BIGINT NOT NULL DEFAULT 0,
  parts           BIGINT NOT NULL DEFAULT 0,
  best_result     BYTEA,              -- The checkpoint of a job that has not ended.
  best_objective  DOUBLE PRECISION,
  idempotency_key BYTEA,
  body_hash       BYTEA NOT NULL,
  webhook_url     BYTEA
);
CREATE INDEX jobs_by_owner ON jobs (owner, number);
CREATE INDEX jobs_by_state ON jobs (state, owner, number);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE documents (              -- The large values, apart from the rows that change.
  job  BIGINT NOT NULL REFERENCES jobs ON DELETE CASCADE,
  name TEXT NOT NULL,                 -- 'request', 'result', or the number of a part for its output.
  body BYTEA NOT NULL,
  PRIMARY KEY (job, name)
);

CREATE TABLE tasks (                  -- The queue. It holds unfinished work only.
  job           BIGINT NOT NULL REFERENCES jobs ON DELETE CASCADE,
  part          BIGINT NOT NULL,      -- -1 is the whole job, and jobs.parts is the merging of its parts.
  owner         TEXT NOT NULL,
  turn          BIGINT NOT NULL,
  attempt       BIGINT NOT NULL DEFAULT 0,
  crashes       BIGINT NOT NULL DEFAULT 0,
  interruptions BIGINT NOT NULL DEFAULT 0,
  leased_until  BIGINT,
  PRIMARY KEY (job, part)
);
CREATE INDEX tasks_waiting ON tasks (turn, job, part) WHERE leased_until IS NULL;
CREATE INDEX tasks_leased ON tasks (leased_until) WHERE leased_until IS NOT NULL;
CREATE INDEX tasks_by_owner ON tasks (owner, turn);

CREATE TABLE webhooks (               -- Those that have yet to be delivered.
  job     BIGINT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
  attempt BIGINT NOT NULL DEFAULT 0,
  due_at  BIGINT NOT NULL
);
CREATE INDEX webhooks_due ON webhooks (due_at);
)";

}  // namespace

std::span<const std::string_view> migrations() {
  static constexpr std::array steps{format_1};
  return steps;
}

void migrate(Database& database, std::span<const std::string_view> steps) {
  Transaction transaction(database);
  const std::size_t format = transaction->enter_maintenance()
                                 ? transaction->integer("SELECT format FROM depotwise_store").value()
                                 : 0;
  if (format > steps.size()) {
    throw StoreError(fmt::format(
        "the store {} has format {}, from a newer release of depotwise; this one reads formats up to {}. "
        "Upgrade depotwise, or use another store",
        database.description(), format, steps.size()));
  }
  if (format == steps.size()) return;
  for (const std::string_view step : steps.subspan(format)) transaction->script(std::string(step));
  transaction->run("UPDATE depotwise_store SET format = $1", steps.size());
  transaction.commit();
}

}  // namespace depotwise::server
