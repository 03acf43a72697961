// Finds an owner's jobs by state, name, parent, labels and date.
#pragma once

#include "depotwise/server/store/database.hpp"

namespace depotwise::server {

JobPage list_jobs_of(Database& database, const JobQuery& query);

}  // namespace depotwise::server
