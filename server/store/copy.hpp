// Moves a service from one machine to many.
#pragma once

#include <cstddef>
#include <string>

namespace depotwise::server {

/// Copies every job of a SQLite store, with its results, keys, queue and webhooks, into a PostgreSQL store
/// that has none: all or nothing. Returns the number of jobs. Throws std::invalid_argument if the two
/// are not such stores, and otherwise StoreError.
std::size_t copy_store(const std::string& sqlite_file, const std::string& postgres_url);

}  // namespace depotwise::server
