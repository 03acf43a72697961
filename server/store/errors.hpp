// What a store throws.
#pragma once

#include <stdexcept>

namespace depotwise::server {

/// The store cannot be used as it is: a newer format, a foreign file, a file that another server holds.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The store cannot answer now and may later: the disk is full, or the database is down or slow.
/// The message is for the log, as it may name hosts and files.
class StoreUnavailable : public StoreError {
 public:
  using StoreError::StoreError;
};

/// The job is no longer at the version that the caller named.
class VersionMismatch : public std::runtime_error {
 public:
  VersionMismatch() : std::runtime_error("the job has changed") {}
};

}  // namespace depotwise::server
