// What a worker can do to its task while it holds the lease.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "depotwise/server/store/documents.hpp"
#include "depotwise/server/store/queue.hpp"

namespace depotwise::server {

TaskKind kind_of_task(std::int64_t part, std::int64_t parts);

/// A report with its slow work done, so that saving it locks the job only briefly.
struct StagedReport {
  StagedReport(Database& database, const Lease& lease, Report given);

  Report report;
  std::optional<StagedDocument> checkpoint;
  std::optional<std::string> summary;  ///< Of a part's checkpoint: see `progress_of_parts`.
};

/// A transaction on one task, with its job locked. False if the lease is lost.
class HeldTask {
 public:
  HeldTask(Database& database, const Lease& lease);

  explicit operator bool() const { return held_; }
  [[nodiscard]] TaskKind kind() const { return kind_of_task(lease_.part, parts); }

  void save(const StagedReport& staged);

  /// Adds one to a column of the task, and returns the sum.
  std::size_t count(const std::string& column);

  /// Queues the job's parts from `first` to before `end`.
  void add_siblings(std::int64_t first, std::int64_t end);

  void remove();

  /// Back to the queue, unless the job is being cancelled or there is an error to fail it with.
  void put_back(const std::optional<JobError>& error = std::nullopt);

  Transaction transaction;
  std::string owner;
  bool cancelling = false;
  std::int64_t parts = 0;

 private:
  const Lease& lease_;
  bool held_ = false;
};

}  // namespace depotwise::server
