// A job as clients see it.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "depotwise/server/store/labels.hpp"

namespace depotwise::server {

enum class JobState { queued, running, succeeded, failed, cancelled };

std::string_view name_of(JobState state);
std::optional<JobState> job_state_named(std::string_view name);

/// Whether the job has ended. Only its labels, `keep` and its webhook change after that.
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

/// What became of a job's webhook.
struct WebhookFate {
  /// "pending", "delivered" or "failed"; "unknown" if it was settled in a store of format 1.
  std::string state;
  std::int64_t attempts = 0;
  std::optional<std::string> last_error;
};

struct Job {
  std::int64_t number = 0;  ///< The store's own, in order of submission.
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
  std::optional<std::string> result_status;
  Labels labels;
  bool keep = false;
  std::optional<Timestamp> expires_at;  ///< By this node's retention.
  std::optional<std::string> parent;    ///< The id of the job that this reruns, which may have gone.
  /// From 1, while it is queued. It changes without a new version.
  std::optional<std::int64_t> queue_position;
  std::int64_t attempts = 0;  ///< Of a job in parts, the most that one part has had.
  std::optional<WebhookFate> webhook;
  std::optional<std::string> traceparent;
  /// The body of `GET /v1/jobs/{id}` on one line, rendered once for each version.
  std::string json;
};

/// One version of a job. Null stands for no such job.
using JobPtr = std::shared_ptr<const Job>;

/// 128 random bits, as 32 hexadecimal digits.
std::string new_job_id();
bool is_job_id(std::string_view text);

/// A result's `status`. The start of the result is enough.
std::optional<std::string_view> status_of_result(std::string_view result);

/// Progress is written and read while its job is locked, so one that is very long loses its list of sites.
std::string abridged_progress(std::string progress);

/// What `progress_of_parts` needs of a checkpoint.
std::string summary_of_checkpoint(std::string_view checkpoint);

/// The progress of a job that runs in parts: that of one part, with the summary of the job's best plan and
/// the count of parts that are done.
std::string progress_of_parts(std::string_view part_progress, const std::optional<std::string>& best,
                              std::int64_t done, std::int64_t total);

/// The job with Job::json rendered from its other fields, as openapi.yaml describes. What is absent is null.
JobPtr rendered(Job job);

}  // namespace depotwise::server
