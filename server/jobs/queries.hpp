// A short computation on a stored job, in a supervised child process whose answer is read in pieces. The
// child waits while nobody reads, and is killed when the query is dropped.
#pragma once

#include <chrono>
#include <cstddef>
#include <stdexcept>
#include <string>

#include "depotwise/server/config/job_settings.hpp"
#include "depotwise/server/jobs/child_process.hpp"

namespace depotwise::server {

/// The child died or passed a limit.
class QueryError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Any thread may read it, but the one that made it must outlive it.
class Query {
 public:
  /// Throws QueryError.
  Query(const WorkerSettings& settings, Order order);

  /// Appends what arrives within a moment, which may be nothing. False once the answer is whole. Throws
  /// QueryError and, before any of the answer, InputError.
  bool read(std::string& answer);

  /// The most that the child has been seen to hold.
  [[nodiscard]] std::size_t memory_bytes() const { return memory_mb_ << 20; }

 private:
  std::size_t memory_limit_mb_;
  ChildProcess child_;
  std::size_t memory_mb_ = 0;
  std::chrono::steady_clock::duration silence_{};  ///< Spent waiting since the last piece.
};

}  // namespace depotwise::server
