// The store's format, and the steps that bring an older store up to it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

/// Step n takes format n to format n + 1, and an empty database is format 0.
std::span<const std::string_view> migrations();

/// Applies the steps that the database lacks, all or none. Processes that start together take turns.
/// Throws StoreError if the database is of a newer format.
void migrate(Database& database, std::span<const std::string_view> steps = migrations());

}  // namespace depotwise::server
