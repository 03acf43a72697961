// Where jobs are kept: the side that workers use. The promises of store.hpp hold here too.
//
// A job starts as one task. Its worker may split it into parts, each a task for any worker; when the last is
// done, one more task merges them. A worker holds a task under a lease, on the database's clock. Each claim
// is a new attempt, and every write names its attempt, so a worker that has lost its lease can change
// nothing.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

class Database;

enum class TaskKind { whole, part, merge };

struct Lease {
  std::string job_id;
  std::int64_t job = 0;
  std::int64_t part = 0;
  std::int64_t attempt = 0;  ///< From 1.
};

/// The best plan so far, as the result that the job would have if it were cancelled now.
struct Checkpoint {
  std::string result;
  double objective = 0;
};

/// Its request, outputs and checkpoint's result are empty until it is loaded.
struct Task {
  Lease lease;
  TaskKind kind = TaskKind::whole;
  std::string request;
  std::optional<Checkpoint> checkpoint;  ///< The best of all the job's attempts and parts.
  std::vector<std::string> outputs;      ///< To merge: one for each part, empty if it never ran.
  bool cancelled = false;                ///< To merge: only what the parts found is wanted.
  std::string traceparent;               ///< Of the request that made the job, or empty.
  std::size_t memory_bytes = 0;          ///< As it was estimated, or 0 if it was not.
};

/// What a worker has learnt since it last wrote.
struct Report {
  std::optional<std::string> progress;
  std::optional<Checkpoint> checkpoint;  ///< Kept if it beats the job's.
};

enum class Standing { held, cancelled, lost };

/// The calls that return a bool return false, and change nothing, if the lease was lost.
class Queue {
 public:
  explicit Queue(Database& database) : database_(database) {}

  /// The next task, if any is waiting. Owners take turns, and each one's jobs start in order. Unless
  /// it is 0, no named owner has more than `max_running` jobs running.
  std::optional<Task> claim(std::chrono::milliseconds term, std::size_t max_running = 0);

  /// Reads the task's documents. That may outlast a lease, so renew it meanwhile. False if the job has gone
  /// or `stop` is requested.
  bool load(Task& task, const std::stop_token& stop = {});

  Standing renew(const Lease& lease, std::chrono::milliseconds term, const Report& report = {});

  /// Replaces a whole job's task by one for each part.
  bool split(const Lease& lease, std::size_t parts);

  /// Saves a part's output, or else ends the job with `output` as its result, as `succeeded` or `cancelled`.
  bool finish(const Lease& lease, const Report& report, std::string_view output, JobState state);

  /// Fails the job for good.
  bool fail(const Lease& lease, const Report& report, const JobError& error);

  /// Puts the task back. A job that is being cancelled ends instead, with its checkpoint as the result.
  bool release(const Lease& lease, const Report& report);

  /// The same after the solver has died, unless that was its last attempt: then the job fails with the
  /// reason.
  bool crash(const Lease& lease, const Report& report, std::string_view reason, std::size_t max_attempts);

  /// Puts back tasks whose lease has run out, and returns how many.
  std::size_t reclaim(std::size_t max_interruptions);

  /// Removes some of the jobs that have aged for longer than `age` and owe no webhook, and returns how many.
  /// A job ages once it has ended, unless it is kept.
  std::size_t purge(std::chrono::milliseconds age);

  /// Removes what is left of the uploads that began longer ago than `age` and never ended.
  void sweep(std::chrono::milliseconds age);

  /// Calls back, as Store::watch does, when a task may be waiting.
  [[nodiscard]] Subscription watch_tasks(std::function<void()> callback);
  /// Calls back when `renew` may no longer answer `held`.
  [[nodiscard]] Subscription watch_stop(const Lease& lease, std::function<void()> callback);

 private:
  Database& database_;
};

}  // namespace depotwise::server
