// The answer of a query's child process, as a response.
#pragma once

#include "depotwise/server/http/message.hpp"
#include "depotwise/server/jobs/queries.hpp"

namespace depotwise::server {

/// Gives `response` the answer as its body: all of a short one, or else its start and a source of the rest.
/// Charges the child's memory as it grows.
HttpResponse with_answer(HttpResponse response, const WorkerSettings& settings, Order order);

}  // namespace depotwise::server
