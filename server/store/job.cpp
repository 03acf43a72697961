#include "depotwise/server/store/job.hpp"

#include <fmt/chrono.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace depotwise::server {
namespace {

constexpr std::array<std::string_view, 5> state_names{"queued", "running", "succeeded", "failed",
                                                      "cancelled"};
constexpr std::size_t job_id_bytes = 16;
constexpr std::array summary_fields{"objective", "open", "lower_bound", "gap"};

template <class T>
nlohmann::ordered_json value_or_null(const std::optional<T>& value) {
  return value ? nlohmann::ordered_json(*value) : nullptr;
}

nlohmann::ordered_json time_or_null(const std::optional<Timestamp>& time) {
  return time ? nlohmann::ordered_json(rfc3339(*time)) : nullptr;
}

}  // namespace

std::string_view name_of(JobState state) {
  return state_names.at(static_cast<std::size_t>(state));
}

std::optional<JobState> job_state_named(std::string_view name) {
  const auto* found = std::find(state_names.begin(), state_names.end(), name);
  if (found == state_names.end()) return std::nullopt;
  return static_cast<JobState>(found - state_names.begin());
}

std::string rfc3339(Timestamp time) {
  const auto milliseconds = time.time_since_epoch().count();
  return fmt::format("{:%Y-%m-%dT%H:%M:%S}.{:03}Z", fmt::gmtime(milliseconds / 1000), milliseconds % 1000);
}

std::string new_job_id() {
  std::array<unsigned char, job_id_bytes> bytes{};
  if (RAND_bytes(bytes.data(), bytes.size()) != 1) throw std::runtime_error("no random bytes for a job id");
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

bool is_job_id(std::string_view text) {
  return text.size() == 2 * job_id_bytes &&
         text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

std::optional<std::string_view> status_of_result(std::string_view result) {
  // Results are compact, and this is their first member of that name. A string would have its quotes escaped.
  constexpr std::string_view key = R"("status":")";
  const std::size_t found = result.find(key);
  if (found == result.npos) return std::nullopt;
  result.remove_prefix(found + key.size());
  const std::size_t end = result.find('"');
  return end == result.npos ? std::nullopt : std::optional(result.substr(0, end));
}

std::string abridged_progress(std::string progress) {
  constexpr std::size_t longest_progress = 128 << 10;
  if (progress.size() <= longest_progress) return progress;
  auto shorter = nlohmann::ordered_json::parse(progress);
  shorter["open"] = nullptr;
  return shorter.dump();
}

std::string summary_of_checkpoint(std::string_view checkpoint) {
  auto whole = nlohmann::ordered_json::parse(checkpoint);
  nlohmann::ordered_json summary;
  for (const char* field : summary_fields) summary[field] = std::move(whole[field]);
  return abridged_progress(summary.dump());
}

std::string progress_of_parts(std::string_view part_progress, const std::optional<std::string>& best,
                              std::int64_t done, std::int64_t total) {
  using nlohmann::ordered_json;
  auto progress = ordered_json::parse(part_progress);
  auto result = best ? ordered_json::parse(*best) : ordered_json::object();
  for (const char* field : summary_fields) progress[field] = result[field];
  progress["step"] = {{"name", "parts"}, {"done", done}, {"total", total}};
  return progress.dump();
}

JobPtr rendered(Job job) {
  using nlohmann::ordered_json;
  const std::string self = "/v1/jobs/" + job.id;
  ordered_json links{{"self", self}};
  for (const char* link : {"request", "result", "scenarios", "flows", "events", "cancel", "rerun"}) {
    links[link] = self + "/" + link;
  }
  ordered_json document;
  document["id"] = job.id;
  document["name"] = value_or_null(job.name);
  document["labels"] = job.labels;
  document["parent"] = value_or_null(job.parent);
  document["state"] = name_of(job.state);
  document["queue_position"] = value_or_null(job.queue_position);
  document["attempts"] = job.attempts;
  document["result_status"] = value_or_null(job.result_status);
  document["created_at"] = rfc3339(job.created_at);
  document["started_at"] = time_or_null(job.started_at);
  document["finished_at"] = time_or_null(job.finished_at);
  document["expires_at"] = time_or_null(job.expires_at);
  document["keep"] = job.keep;
  document["progress"] = job.progress ? ordered_json::parse(*job.progress) : nullptr;
  document["error"] = nullptr;
  if (job.error) document["error"] = {{"code", job.error->code}, {"message", job.error->message}};
  document["webhook"] = nullptr;
  if (job.webhook) {
    document["webhook"] = {{"state", job.webhook->state},
                           {"attempts", job.webhook->attempts},
                           {"last_error", value_or_null(job.webhook->last_error)}};
  }
  document["links"] = std::move(links);
  job.json = document.dump(-1, ' ', false, ordered_json::error_handler_t::replace);
  return std::make_shared<const Job>(std::move(job));
}

}  // namespace depotwise::server
