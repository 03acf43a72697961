// What a client says of jobs apart from their requests: which to list, and how to change one.
#pragma once

#include <string_view>

#include "depotwise/server/http/message.hpp"
#include "depotwise/server/store/store.hpp"

namespace depotwise::server {

/// From the parameters of `GET /v1/jobs`. Throws a 400.
JobQuery job_query(const HttpRequest& request);

/// From a Merge Patch of a job. Throws SyntaxError and InputError.
JobChanges job_changes(std::string_view patch);

}  // namespace depotwise::server
