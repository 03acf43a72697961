// A job as clients see it.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace depotwise::server {

enum class JobState { queued, running, succeeded, failed, cancelled };

std::string_view name_of(JobState state);
std::optional<JobState> job_state_named(std::string_view name);

/// Whether the job has ended, and so will never change again.
constexpr bool is_final(JobState state) {
  return state != JobState::queued && state != JobState::running;
}

/// A moment on the store's clock.
using Timestamp = std::chrono::sys_time<std::chrono::milliseconds>;

/// A setting's seconds as a duration, of at most a century so that it can be added to any clock.
constexpr std::chrono::milliseconds in_milliseconds(double seconds) {
  constexpr double century = 100 * 365.25 * 86400;
  return std::chrono::milliseconds(static_cast<std::int64_t>((seconds < century ? seconds : century) * 1000));
}

/// "2025-04-13T09:30:00.250Z"
std::string rfc3339(Timestamp time);

/// Why a job failed.
struct JobError {
  std::string code;
  std::string message;
};

struct Job {
  std::string id;
  std::string owner;
  std::optional<std::string> name;
  JobState state = JobState::queued;
  /// Starts at 1 and grows with every change, across restarts and nodes: the ETag and the event id.
  std::int64_t version = 0;
  Timestamp created_at;
  std::optional<Timestamp> started_at;
  std::optional<Timestamp> finished_at;
  std::optional<std::string> progress;  ///< A JSON object.
  std::optional<JobError> error;        ///< Present when the job has failed.
  bool has_result = false;              ///< A job cancelled before it started has none.
  /// The body of `GET /v1/jobs/{id}` on one line, rendered once for each version.
  std::string json;
};

/// One version of a job. Null stands for no such job.
using JobPtr = std::shared_ptr<const Job>;

/// 128 random bits, as 32 hexadecimal digits.
std::string new_job_id();
bool is_job_id(std::string_view text);

/// The progress of a job that runs in parts: that of one part, with the job's best plan (a result) and the
/// count of parts that are done.
std::string progress_of_parts(std::string_view part_progress, const std::optional<std::string>& best,
                              std::int64_t done, std::int64_t total);

/// Renders Job::json from the other fields: "id", "name", "state", "created_at", "started_at", "finished_at",
/// "progress", "error" (null, or "code" and "message") and "links" ("self", "request", "result", "scenarios",
/// "flows", "events", "cancel", "rerun"). What is absent is null.
std::string render_job(const Job& job);

}  // namespace depotwise::server
