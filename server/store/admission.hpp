// Takes a job into the store, or says why not.
#pragma once

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

Admission admit(Database& database, const Submission& submission);

/// Writes, leases and removes a job that nobody else sees, and so throws if a real one could not be taken
/// in or claimed. Only with `to_disk` is that committed.
void rehearse_admission(Database& database, bool to_disk);

}  // namespace depotwise::server
