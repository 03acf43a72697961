// Keeps a SQLite store to one process.
#pragma once

#include <string>

#include "depotwise/server/store/descriptor.hpp"
#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {

/// Another process holds the store. The remedy depends on why it was wanted, so the message gives none.
class StoreInUse : public StoreError {
 public:
  using StoreError::StoreError;
};

/// Creates the store's file if there is none. The kernel drops the lock however its process ends.
Descriptor lock_store_file(const std::string& path);

}  // namespace depotwise::server
