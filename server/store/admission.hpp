// Takes a job into the store, or says why not.
#pragma once

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

Admission admit(Database& database, const Submission& submission);

}  // namespace depotwise::server
