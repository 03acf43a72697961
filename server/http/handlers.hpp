// One function for each route of openapi.yaml. A handler refuses by throwing: see errors.hpp.
// It charges the memory that it is about to take, and may be stopped there and run again: see work.hpp. So it
// charges nothing once it has changed the store.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "depotwise/server/config/settings.hpp"
#include "depotwise/server/http/message.hpp"
#include "depotwise/server/http/metrics.hpp"
#include "depotwise/server/jobs/memory_budget.hpp"

namespace depotwise::server {

/// What handlers work with.
struct Context {
  const Settings& settings;
  Store& store;
  MemoryBudget& memory;
  std::function<WorkerStats()> worker_stats;
  Metrics metrics;
  std::atomic<bool> draining = false;
  KeyRing keys{settings.access.keys};  ///< As SIGHUP last reloaded them.
};

// submit_handlers.cpp
Reply submit_job(Context& context, const HttpRequest& request);
Reply rerun_job(Context& context, const HttpRequest& request);

// job_handlers.cpp
Reply list_jobs(Context& context, const HttpRequest& request);
Reply get_job(Context& context, const HttpRequest& request);
std::optional<HttpResponse> peek_job(Context& context, const HttpRequest& request);
Reply follow_job(Context& context, const HttpRequest& request);
Reply cancel_job(Context& context, const HttpRequest& request);
Reply update_job(Context& context, const HttpRequest& request);
Reply delete_job(Context& context, const HttpRequest& request);

// result_handlers.cpp
Reply get_result(Context& context, const HttpRequest& request);
Reply get_request(Context& context, const HttpRequest& request);
Reply get_scenarios(Context& context, const HttpRequest& request);
Reply get_flows(Context& context, const HttpRequest& request);

// request_handlers.cpp
Reply validate_request(Context& context, const HttpRequest& request);
Reply import_request(Context& context, const HttpRequest& request);
Reply get_template(Context& context, const HttpRequest& request);
Reply list_examples(Context& context, const HttpRequest& request);
Reply get_example(Context& context, const HttpRequest& request);

// service_handlers.cpp
Reply get_health(Context& context, const HttpRequest& request);
Reply get_readiness(Context& context, const HttpRequest& request);
Reply get_metrics(Context& context, const HttpRequest& request);
Reply get_spec(Context& context, const HttpRequest& request);
Reply get_asset(Context& context, const HttpRequest& request);

}  // namespace depotwise::server
