#include "depotwise/server/store/schema.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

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

// Every statement of format 1 that moves a document or takes a task names a column that goes here. So a node
// that has not been upgraded fails, rather than misread the store.
constexpr std::string_view format_2 = R"(
CREATE TABLE contents (               -- The large documents: see documents.hpp.
  id          TEXT PRIMARY KEY,
  base        TEXT REFERENCES contents,
  size        BIGINT NOT NULL,
  packed_size BIGINT NOT NULL,
  staged_at   BIGINT                  -- Null once a document has it.
);
CREATE INDEX contents_by_base ON contents (base) WHERE base IS NOT NULL;
CREATE INDEX contents_staged ON contents (staged_at) WHERE staged_at IS NOT NULL;

CREATE TABLE pieces (
  content TEXT NOT NULL REFERENCES contents ON DELETE CASCADE,
  start   BIGINT NOT NULL,
  bytes   BYTEA NOT NULL,
  PRIMARY KEY (content, start)
);

CREATE TABLE labels (                 -- To list by.
  job   BIGINT NOT NULL REFERENCES jobs ON DELETE CASCADE,
  label BYTEA NOT NULL,
  value BYTEA NOT NULL,
  PRIMARY KEY (job, label)
);
CREATE INDEX labels_by_value ON labels (label, value, job);

ALTER TABLE jobs RENAME COLUMN best_result TO best_summary; -- Of the checkpoint, which is now a document.
ALTER TABLE jobs ADD result_status TEXT;
ALTER TABLE jobs ADD label_set BYTEA;                       -- The labels again, as a JSON object.
ALTER TABLE jobs ADD keep BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD ages_from BIGINT;                      -- Null while it runs or is kept.
ALTER TABLE jobs ADD parent TEXT;
ALTER TABLE jobs ADD attempts BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD memory_bytes BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD traceparent TEXT;
ALTER TABLE jobs ADD webhook_state TEXT;
ALTER TABLE jobs ADD webhook_attempts BIGINT NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD webhook_error BYTEA;
DROP INDEX jobs_by_end;
UPDATE jobs SET
  version = version + 1,
  ages_from = finished_at,
  attempts = coalesce((SELECT nullif(max(attempt), 0) FROM tasks WHERE job = number),
                      CASE WHEN started_at IS NULL THEN 0 ELSE 1 END),
  webhook_state = CASE WHEN webhook_url IS NULL THEN NULL
                       WHEN finished_at IS NULL OR EXISTS (SELECT 1 FROM webhooks WHERE job = number)
                       THEN 'pending' ELSE 'unknown' END,
  webhook_attempts = coalesce((SELECT attempt FROM webhooks WHERE job = number), 0);
CREATE INDEX jobs_by_age ON jobs (ages_from) WHERE ages_from IS NOT NULL;
CREATE INDEX jobs_by_parent ON jobs (parent, number) WHERE parent IS NOT NULL;

ALTER TABLE documents RENAME COLUMN body TO bytes;          -- Empty if there is a content.
ALTER TABLE documents ADD content TEXT REFERENCES contents;
CREATE INDEX documents_by_content ON documents (content) WHERE content IS NOT NULL;
INSERT INTO documents (job, name, bytes)
  SELECT number, 'checkpoint', best_summary FROM jobs WHERE best_summary IS NOT NULL;

CREATE TABLE owners (
  name   TEXT PRIMARY KEY,
  served BIGINT NOT NULL DEFAULT 0    -- The lowest is next.
);
INSERT INTO owners (name) SELECT DISTINCT owner FROM tasks;
DROP INDEX tasks_waiting;
DROP INDEX tasks_by_owner;
ALTER TABLE tasks DROP COLUMN turn;
CREATE INDEX tasks_waiting ON tasks (owner, job, part) WHERE leased_until IS NULL;
)";

void fill_result_statuses(sql::Session& session) {
  constexpr std::string_view next_batch =
      "SELECT job, substr(bytes, 1, 1000) FROM documents WHERE job > $1 AND name = 'result' ORDER BY job "
      "LIMIT 1000";
  for (auto rows = session.run(next_batch, 0); !rows.empty();
       rows = session.run(next_batch, rows.back()[0].integer())) {
    std::map<std::string, std::vector<std::int64_t>, std::less<>> jobs_by_status;
    for (auto& row : rows) {
      const std::int64_t job = row[0].integer();
      if (!status_of_result(row[1].text())) {  // A long name comes before it.
        row[1] = session.run("SELECT bytes FROM documents WHERE job = $1 AND name = 'result'", job)[0][0];
      }
      const std::string_view status = status_of_result(row[1].text()).value_or("");
      if (status.find('\'') == status.npos) jobs_by_status[std::string(status)].push_back(job);
    }
    for (const auto& [status, jobs] : jobs_by_status) {
      session.script(fmt::format("UPDATE jobs SET result_status = '{}' WHERE number IN ({})", status,
                                 fmt::join(jobs, ",")));
    }
  }
}

}  // namespace

std::span<const MigrationStep> migrations() {
  static constexpr std::array<MigrationStep, 2> steps{{{format_1}, {format_2, fill_result_statuses}}};
  return steps;
}

bool apply_migrations(Transaction& transaction, std::span<const MigrationStep> steps) {
  const std::size_t format = transaction->enter_maintenance()
                                 ? transaction->integer("SELECT format FROM depotwise_store").value()
                                 : 0;
  if (format > steps.size()) {
    throw StoreError(fmt::format(
        "the store {} has format {}, from a newer release of depotwise; this one reads formats up to {}. "
        "Upgrade depotwise, or use another store",
        transaction.database().description(), format, steps.size()));
  }
  if (format == steps.size()) return false;
  if (format > 0) transaction->lock_tables();
  for (const MigrationStep& step : steps.subspan(format)) {
    transaction->script(std::string(step.script));
    if (step.then) step.then(*transaction);
  }
  transaction->run("UPDATE depotwise_store SET format = $1", steps.size());
  return true;
}

void migrate(Database& database, std::span<const MigrationStep> steps) {
  Transaction transaction(database);
  if (apply_migrations(transaction, steps)) transaction.commit();
}

}  // namespace depotwise::server
