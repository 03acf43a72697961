#include "depotwise/server/store/queue.hpp"

#include <fmt/format.h>

#include "depotwise/server/store/job_rows.hpp"

namespace depotwise::server {
namespace {

TaskKind kind_of_task(std::int64_t part, std::int64_t parts) {
  if (part == whole_job) return TaskKind::whole;
  return part < parts ? TaskKind::part : TaskKind::merge;
}

/// A transaction on one task, with its job locked. False if the lease is lost.
class HeldTask {
 public:
  HeldTask(Database& database, const Lease& lease) : transaction(database), lease_(lease) {
    const auto job =
        transaction->run("SELECT cancelling, parts FROM jobs WHERE number = $1 FOR UPDATE", lease.job);
    if (job.empty()) return;
    cancelling = job[0][0].integer() != 0;
    parts = job[0][1].integer();
    task_ = transaction->run(
        "SELECT owner, turn FROM tasks WHERE job = $1 AND part = $2 AND attempt = $3 AND leased_until IS NOT "
        "NULL",
        lease.job, lease.part, lease.attempt);
  }

  explicit operator bool() const { return !task_.empty(); }
  [[nodiscard]] std::int64_t turn() const { return task_[0][1].integer(); }
  [[nodiscard]] TaskKind kind() const { return kind_of_task(lease_.part, parts); }

  void save(const Report& report) {
    if (report.checkpoint) {
      transaction->run(
          "UPDATE jobs SET best_result = $2, best_objective = $3 "
          "WHERE number = $1 AND (best_objective IS NULL OR best_objective >= $3)",
          lease_.job, sql::Bytes{report.checkpoint->result}, report.checkpoint->objective);
    }
    if (!report.progress) return;
    std::string progress = *report.progress;
    if (kind() == TaskKind::part) {
      auto rows = transaction->run(
          "SELECT best_result, (SELECT count(*) - 1 FROM documents WHERE job = $1) FROM jobs WHERE number = "
          "$1",
          lease_.job);
      progress = progress_of_parts(progress, rows[0][0].take(), rows[0][1].integer(), parts);
    }
    update_job(transaction, lease_.job, "progress = $2", sql::Bytes{progress});
  }

  /// Adds one to a column of the task, and returns the sum.
  std::size_t count(const std::string& column) {
    return *transaction->integer(
        fmt::format("UPDATE tasks SET {0} = {0} + 1 WHERE job = $1 AND part = $2 RETURNING {0}", column),
        lease_.job, lease_.part);
  }

  void add_sibling(std::int64_t part, std::int64_t its_turn) {
    transaction->run("INSERT INTO tasks (job, part, owner, turn) VALUES ($1, $2, $3, $4)", lease_.job, part,
                     task_[0][0].text(), its_turn);
  }

  void remove() {
    transaction->run("DELETE FROM tasks WHERE job = $1 AND part = $2", lease_.job, lease_.part);
  }

  /// Back to the queue, unless the job is being cancelled or there is an error to fail it with.
  void put_back(const std::optional<JobError>& error = std::nullopt) {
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

  Transaction transaction;
  bool cancelling = false;
  std::int64_t parts = 0;

 private:
  const Lease& lease_;
  sql::Rows task_;
};

/// Saves the report and applies the change, all under the lease.
template <class Change>
bool change_task(Database& database, const Lease& lease, const Report& report, const Change& change) {
  HeldTask task(database, lease);
  if (!task) return false;
  task.save(report);
  change(task);
  task.transaction.commit();
  return true;
}

void read_documents(Transaction& transaction, Task& task) {
  for (auto& row :
       transaction->run("SELECT name, body FROM documents WHERE job = $1 AND (name = 'request' OR $2 > 0)",
                        task.lease.job, task.outputs.size())) {
    const std::string& name = row[0].text();
    (name == "request" ? task.request : task.outputs.at(std::stoul(name))) = *row[1].take();
  }
}

}  // namespace

std::optional<Task> Queue::claim(std::chrono::milliseconds term) {
  Transaction transaction(database_);
  auto rows = transaction->run(
      "SELECT id, job, part, attempt, state, parts, cancelling, best_result, best_objective "
      "FROM tasks JOIN jobs ON number = job WHERE leased_until IS NULL ORDER BY turn, job, part LIMIT 1 "
      "FOR UPDATE SKIP LOCKED");
  if (rows.empty()) return std::nullopt;
  sql::Row& row = rows[0];
  const Lease lease{row[0].text(), row[1].integer(), row[2].integer(), row[3].integer() + 1};
  const std::int64_t parts = row[5].integer();
  Task task{.lease = lease, .kind = kind_of_task(lease.part, parts), .cancelled = row[6].integer() != 0};
  if (!row[7].null()) task.checkpoint = Checkpoint{*row[7].take(), *row[8].take<double>()};
  if (task.kind == TaskKind::merge) task.outputs.resize(parts);
  read_documents(transaction, task);

  transaction->run("UPDATE tasks SET attempt = $3, leased_until = now_ms() + $4 WHERE job = $1 AND part = $2",
                   lease.job, lease.part, lease.attempt, term.count());
  if (row[4].text() == name_of(JobState::queued)) {
    update_job(transaction, lease.job, "state = 'running', started_at = coalesce(started_at, now_ms())");
  }
  // While this job was locked, other workers skipped its other parts.
  if (task.kind == TaskKind::part) transaction.announce(topic::tasks);
  transaction.commit();
  return task;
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
    // Each part takes a turn of its own, so that a large study does not shut other owners out.
    for (std::int64_t part = 0; part < static_cast<std::int64_t>(parts); ++part) {
      task.add_sibling(part, task.turn() + part);
    }
    task.transaction->run("UPDATE jobs SET parts = $2 WHERE number = $1", lease.job, parts);
    task.transaction.announce(topic::tasks);
  });
}

bool Queue::finish(const Lease& lease, const Report& report, std::string_view output, JobState state) {
  return change_task(database_, lease, {}, [&](HeldTask& task) {
    if (task.kind() != TaskKind::part) {
      task.save({.progress = report.progress});
      end_job(task.transaction, lease.job, state, output);
      return;
    }
    save_document(task.transaction, lease.job, std::to_string(lease.part), output);
    task.save(report);
    task.remove();
    if (!task.transaction->integer("SELECT part FROM tasks WHERE job = $1 LIMIT 1", lease.job)) {
      task.add_sibling(task.parts, /*its_turn=*/-1);  // Before all else: the job has had its wait.
      task.transaction.announce(topic::tasks);
    }
  });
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
  const auto expired =
      database_.session()->run("SELECT job, part, attempt FROM tasks WHERE leased_until < now_ms()");
  std::size_t reclaimed = 0;
  for (const auto& row : expired) {
    const Lease lease{.job = row[0].integer(), .part = row[1].integer(), .attempt = row[2].integer()};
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
      "SELECT number, id FROM jobs WHERE finished_at < now_ms() - $1 "
      "AND NOT EXISTS (SELECT 1 FROM webhooks WHERE job = number) ORDER BY finished_at LIMIT 50 "
      "FOR UPDATE SKIP LOCKED",
      age.count());
  for (const auto& row : old) delete_job(transaction, row[0].integer(), row[1].text());
  transaction.commit();
  return old.size();
}

Subscription Queue::watch_tasks(std::function<void()> callback) {
  return database_.subscribe(topic::tasks, std::move(callback));
}

Subscription Queue::watch_stop(const Lease& lease, std::function<void()> callback) {
  return database_.subscribe(topic::stop(lease.job_id), std::move(callback));
}

}  // namespace depotwise::server
