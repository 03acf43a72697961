// Where jobs are kept: the side that the HTTP API uses. Workers use queue.hpp.
//
// Every call is thread-safe. All but `peek` and `watch` may wait for a disk or a network, so they belong off
// the event loop; they throw StoreUnavailable rather than wait for long. A change is on disk when its call
// returns. A job is visible to its owner alone: for anyone else it does not exist.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/server/config/store_settings.hpp"
#include "depotwise/server/store/errors.hpp"
#include "depotwise/server/store/job.hpp"

namespace depotwise::server {

class Queue;
class Outbox;

struct Submission {
  std::string owner;  ///< The API key's name; empty on a server without keys.
  std::optional<std::string> name;
  std::string request;                         ///< Valid. Kept byte for byte.
  std::optional<std::string> idempotency_key;  ///< Unique for each owner, for as long as the job is kept.
  std::string body_hash;                       ///< Printable. Tells a repeat from another use of the key.
  std::optional<std::string> webhook_url;
  std::optional<std::size_t> max_queued;            ///< Of all owners together.
  std::optional<std::size_t> max_queued_for_owner;  ///< Of this owner.
  Labels labels;
  bool keep = false;  ///< It does not expire.
  /// The id of the job that this reruns. Only what `request` does not share with that job's is stored.
  std::optional<std::string> parent;
  std::optional<std::string> traceparent;  ///< Valid.
  std::size_t memory_bytes = 0;            ///< What solving it is estimated to need.
};

struct Admission {
  enum class Outcome {
    created,
    repeated,    ///< The key and the hash were seen before; `job` is that job as it is now.
    key_reused,  ///< The key was seen before with another hash.
    queue_full,
    quota_exceeded
  };
  Outcome outcome = Outcome::created;
  JobPtr job;  ///< Present when created or repeated.
};

struct LabelFilter {
  std::string name;
  std::optional<std::string> value;  ///< Without one, any.
};

/// A job must meet every condition.
struct JobQuery {
  std::string owner;
  std::optional<JobState> state;
  std::size_t limit = 50;
  std::optional<std::int64_t> cursor;  ///< A page's `next_cursor`.
  std::optional<std::string> name;
  std::optional<std::string> parent;
  std::vector<LabelFilter> labels;         ///< More than 8 throw InputError.
  std::optional<Timestamp> created_after;  ///< Or at.
  std::optional<Timestamp> created_before;
};

struct JobChanges {
  std::map<std::string, std::optional<std::string>> labels;  ///< One without a value is removed.
  bool clear_labels = false;                                 ///< Before `labels` are applied.
  std::optional<bool> keep;  ///< A job that is no longer kept gets its whole retention from then.
};

/// In bytes.
struct DocumentSizes {
  std::size_t request = 0;
  std::size_t result = 0;
};

struct JobPage {
  std::vector<JobPtr> jobs;  ///< Newest first.
  std::optional<std::int64_t> next_cursor;
};

/// Of all owners and all nodes.
struct StoreCounts {
  std::size_t queued = 0;
  std::size_t running = 0;
  std::size_t succeeded = 0;
  std::size_t failed = 0;
  std::size_t cancelled = 0;
  std::size_t waiting_tasks = 0;  ///< Jobs and parts of jobs that wait for a worker: the depth of the queue.
  std::size_t pending_webhooks = 0;
  double oldest_queued_seconds = 0;
  std::size_t running_tasks = 0;  ///< Jobs and parts of jobs that a worker holds.
};

/// Calls go on until the last copy is gone, and none is under way after that. Must not outlive its store.
using Subscription = std::shared_ptr<void>;

class Store {
 public:
  virtual ~Store() = default;

  /// Throws InputError for labels that `check_labels` refuses, as does `update`.
  virtual Admission submit(const Submission& submission) = 0;

  /// The job if it is at hand in memory, which is never stale. Never waits. Null means: ask `find`.
  virtual JobPtr peek(std::string_view owner, std::string_view id) = 0;
  virtual JobPtr find(std::string_view owner, std::string_view id) = 0;
  virtual JobPage list(const JobQuery& query) = 0;
  virtual std::optional<std::string> request(std::string_view owner, std::string_view id) = 0;
  virtual std::optional<std::string> result(std::string_view owner, std::string_view id) = 0;
  /// Without reading them. 0 for what does not exist.
  virtual DocumentSizes sizes(std::string_view owner, std::string_view id) = 0;

  /// Returns the job as it is now. Throws VersionMismatch if it is not at `if_version`, as does `remove`.
  virtual JobPtr update(std::string_view owner, std::string_view id, const JobChanges& changes,
                        std::optional<std::int64_t> if_version = {}) = 0;

  /// Ends a queued job at once. A running job stays `running` until its worker has saved the best plan so
  /// far, within two seconds. A job that has ended is left as it is. Returns the job as it is now.
  virtual JobPtr cancel(std::string_view owner, std::string_view id) = 0;

  /// Stops the job and forgets it. False if there was none.
  virtual bool remove(std::string_view owner, std::string_view id,
                      std::optional<std::int64_t> if_version = {}) = 0;

  /// Calls back when the job may have changed or gone, through any node. Subscribe first, then read the job,
  /// and compare versions after each call. The callback runs on any thread and must only post: it may not
  /// wait, use the store or drop a subscription.
  [[nodiscard]] virtual Subscription watch(std::string_view id, std::function<void()> on_change) = 0;

  virtual StoreCounts counts() = 0;

  /// Throws StoreUnavailable unless a job can be written and claimed.
  virtual void check() = 0;

  /// Whether other processes can use this store at the same time, as the roles `api` and `worker` need.
  [[nodiscard]] virtual bool shared() const = 0;

  /// Where the store is, without any password.
  [[nodiscard]] virtual std::string description() const = 0;

  virtual Queue& queue() = 0;
  virtual Outbox& outbox() = 0;
};

/// Opens the store, creating it or bringing its format up to date. Throws StoreError, with a message for the
/// operator. One process at a time can hold a SQLite store.
std::unique_ptr<Store> open_store(const StoreSettings& settings);

}  // namespace depotwise::server
