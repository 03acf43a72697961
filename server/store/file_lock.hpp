// Keeps a SQLite store to one process.
#pragma once

#include <cstdint>
#include <string>

#include "depotwise/server/store/descriptor.hpp"
#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {

/// Another process holds the store. The remedy depends on why it was wanted, so the message gives none.
class StoreInUse : public StoreError {
 public:
  using StoreError::StoreError;
};

/// The `application_id` of a file that only servers which take this lock can open: "dpws".
inline constexpr std::uint32_t locked_store_id = 0x64707773;

/// A lock on the file itself, so it holds under any name. The kernel drops it however its process ends.
/// It must outlive the SQLite connection: closing any descriptor of a file drops SQLite's own locks on it.
class StoreFileLock {
 public:
  /// Creates the file if there is none.
  explicit StoreFileLock(const std::string& path);

  /// Whether the path still leads to the file that is locked.
  [[nodiscard]] bool still_at(const std::string& path) const;

 private:
  [[nodiscard]] bool try_lock() const;

  Descriptor beside_;
  Descriptor file_;
};

}  // namespace depotwise::server
