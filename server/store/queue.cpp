#include "depotwise/server/store/queue.hpp"

#include <fmt/format.h>

#include "depotwise/server/store/documents.hpp"
#include "depotwise/server/store/held_task.hpp"
#include "depotwise/server/store/job_rows.hpp"
#include "depotwise/server/store/schema.hpp"
#include "depotwise/server/store/turns.hpp"

namespace depotwise::server {
namespace {

/// Saves the report and applies the change, all under the lease.
template <class Change>
bool change_task(Database& database, const Lease& lease, const Report& report, const Change& change) {
  const StagedReport staged(database, lease, report);
  HeldTask task(database, lease);
  if (!task) return false;
  task.save(staged);
  change(task);
  task.transaction.commit();
  return true;
}

/// Locks the owner's row until the commit, so the limit is exact however many nodes claim.
bool runs_its_limit(Transaction& transaction, const std::string& owner, std::size_t max_running) {
  if (max_running == 0 || owner.empty()) return false;
  transaction->run("SELECT 1 FROM owners WHERE name = $1 FOR UPDATE", owner);
  return transaction->integer("SELECT count(*) FROM jobs WHERE state = 'running' AND owner = $1", owner) >=
         static_cast<std::int64_t>(max_running);
}

std::optional<Task> claim_from(Database& database, const std::string& owner, std::chrono::milliseconds term,
                               std::size_t max_running) {
  Transaction transaction(database);
  // An owner at its limit may still go on with the parts of the jobs that it has started.
  auto rows = transaction->run(
      fmt::format(
          "SELECT id, job, part, attempt, parts, cancelling, traceparent, best_objective, state, attempts, "
          "memory_bytes FROM tasks JOIN jobs ON number = job WHERE tasks.owner = $1 AND leased_until IS NULL "
          "{} "
          "AND (SELECT format FROM depotwise_store) = $2 "
          "ORDER BY job, part LIMIT 1 FOR UPDATE SKIP LOCKED",
          runs_its_limit(transaction, owner, max_running) ? "AND state = 'running'" : ""),
      owner, migrations().size());
  if (rows.empty()) return std::nullopt;
  sql::Row& row = rows[0];
  const Lease lease{row[0].text(), row[1].integer(), row[2].integer(), row[3].integer() + 1};
  const std::int64_t parts = row[4].integer();
  Task task{.lease = lease,
            .kind = kind_of_task(lease.part, parts),
            .cancelled = row[5].integer() != 0,
            .traceparent = row[6].take().value_or(""),
            .memory_bytes = static_cast<std::size_t>(row[10].integer())};
  if (const auto objective = row[7].take<double>()) task.checkpoint = Checkpoint{.objective = *objective};
  if (task.kind == TaskKind::merge) task.outputs.resize(parts);

  transaction->run("UPDATE tasks SET attempt = $3, leased_until = now_ms() + $4 WHERE job = $1 AND part = $2",
                   lease.job, lease.part, lease.attempt, term.count());
  if (row[8].text() == name_of(JobState::queued) || lease.attempt > row[9].integer()) {
    update_job(transaction, lease.job,
               "state = 'running', started_at = coalesce(started_at, now_ms()), attempts = $2",
               lease.attempt);
  }
  serve_last(transaction, owner);
  // While this job was locked, other workers skipped its other parts.
  if (task.kind == TaskKind::part) transaction.announce(topic::tasks);
  transaction.commit();
  return task;
}

}  // namespace

std::optional<Task> Queue::claim(std::chrono::milliseconds term, std::size_t max_running) {
  const std::vector<std::string> owners = owners_in_turn(*database_.session());
  for (const std::string& owner : owners) {
    if (auto task = claim_from(database_, owner, term, max_running)) return task;
  }
  return std::nullopt;
}

bool Queue::load(Task& task, const std::stop_token& stop) {
  const auto read = [&](std::string_view name) {
    return read_document(database_, task.lease.job, name, stop);
  };
  auto request = read("request");
  if (!request) return false;
  task.request = std::move(*request);
  if (task.checkpoint) task.checkpoint->result = read("checkpoint").value_or("");
  for (std::size_t part = 0; part < task.outputs.size(); ++part) {
    task.outputs[part] = read(std::to_string(part)).value_or("");
  }
  return !stop.stop_requested();
}

Standing Queue::renew(const Lease& lease, std::chrono::milliseconds term, const Report& report) {
  Standing standing = Standing::lost;
  change_task(database_, lease, report, [&](HeldTask& task) {
    task.transaction->run("UPDATE tasks SET leased_until = now_ms() + $3 WHERE job = $1 AND part = $2",
                          lease.job, lease.part, term.count());
    standing = task.cancelling ? Standing::cancelled : Standing::held;
  });
  return standing;
}

bool Queue::split(const Lease& lease, std::size_t parts) {
  return change_task(database_, lease, {}, [&](HeldTask& task) {
    if (task.cancelling) return task.put_back();
    task.remove();
    task.add_siblings(0, static_cast<std::int64_t>(parts));
    task.transaction->run("UPDATE jobs SET parts = $2 WHERE number = $1", lease.job, parts);
  });
}

bool Queue::finish(const Lease& lease, const Report& report, std::string_view output, JobState state) {
  const StagedDocument staged(database_, output);
  const StagedReport last(database_, lease, lease.part == whole_job ? Report{report.progress} : report);
  HeldTask task(database_, lease);
  if (!task) return false;
  const bool is_part = task.kind() == TaskKind::part;
  staged.attach(task.transaction, lease.job, is_part ? std::to_string(lease.part) : "result");
  task.save(last);
  if (is_part) {
    task.remove();
    if (!task.transaction->integer("SELECT part FROM tasks WHERE job = $1 LIMIT 1", lease.job)) {
      task.add_siblings(task.parts, task.parts + 1);
      serve_first(task.transaction, task.owner);  // The job has had its wait.
    }
  } else {
    end_job(task.transaction, lease.job, state, status_of_result(output).value_or(""));
  }
  task.transaction.commit();
  return true;
}

bool Queue::fail(const Lease& lease, const Report& report, const JobError& error) {
  return change_task(database_, lease, report, [&](HeldTask& task) { task.put_back(error); });
}

bool Queue::release(const Lease& lease, const Report& report) {
  return change_task(database_, lease, report, [](HeldTask& task) { task.put_back(); });
}

bool Queue::crash(const Lease& lease, const Report& report, std::string_view reason,
                  std::size_t max_attempts) {
  return change_task(database_, lease, report, [&](HeldTask& task) {
    const std::size_t crashes = task.count("crashes");
    if (crashes < max_attempts) return task.put_back();
    task.put_back(JobError{"solver_crashed", fmt::format("The solver died on attempt {} of {}: {}", crashes,
                                                         max_attempts, reason)});
  });
}

std::size_t Queue::reclaim(std::size_t max_interruptions) {
  const auto expired = database_.session()->run(
      "SELECT (SELECT id FROM jobs WHERE number = job), job, part, attempt FROM tasks "
      "WHERE leased_until < now_ms()");
  std::size_t reclaimed = 0;
  for (const auto& row : expired) {
    const Lease lease{row[0].text(), row[1].integer(), row[2].integer(), row[3].integer()};
    change_task(database_, lease, {}, [&](HeldTask& task) {
      const bool renewed_since = !task.transaction->integer(
          "SELECT 1 FROM tasks WHERE job = $1 AND part = $2 AND leased_until < now_ms()", lease.job,
          lease.part);
      if (renewed_since) return;
      ++reclaimed;
      const std::size_t interruptions = task.count("interruptions");
      if (interruptions < max_interruptions) return task.put_back();
      task.put_back(JobError{"worker_lost", fmt::format("The server that was running the job stopped or lost "
                                                        "touch with the store {} times.",
                                                        interruptions)});
    });
  }
  return reclaimed;
}

std::size_t Queue::purge(std::chrono::milliseconds age) {
  Transaction transaction(database_);
  const auto old = transaction->run(
      "SELECT number, id FROM jobs WHERE ages_from < now_ms() - $1 "
      "AND NOT EXISTS (SELECT 1 FROM webhooks WHERE job = number) ORDER BY ages_from LIMIT 50 "
      "FOR UPDATE SKIP LOCKED",
      age.count());
  for (const auto& row : old) delete_job(transaction, row[0].integer(), row[1].text());
  transaction.commit();
  return old.size();
}

void Queue::sweep(std::chrono::milliseconds age) {
  drop_abandoned_contents(database_, age);
}

Subscription Queue::watch_tasks(std::function<void()> callback) {
  return database_.subscribe(topic::tasks, std::move(callback));
}

Subscription Queue::watch_stop(const Lease& lease, std::function<void()> callback) {
  return database_.subscribe(topic::stop(lease.job_id), std::move(callback));
}

}  // namespace depotwise::server
