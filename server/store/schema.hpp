// The store's format, and the steps that bring an older store up to it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

struct MigrationStep {
  std::string_view script;
  void (*then)(sql::Session&) = nullptr;  ///< What the two databases have no common SQL for.
};

/// Step n takes format n to format n + 1, and an empty database is format 0.
std::span<const MigrationStep> migrations();

/// Applies the steps that the database lacks, and says whether there were any. Processes that start together
/// take turns. Throws StoreError if the database is of a newer format.
bool apply_migrations(Transaction& transaction, std::span<const MigrationStep> steps = migrations());

/// The same in a transaction of its own: all or none.
void migrate(Database& database, std::span<const MigrationStep> steps = migrations());

}  // namespace depotwise::server
