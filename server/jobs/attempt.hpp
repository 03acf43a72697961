// One attempt at one task: runs it in a child, watches over the child, and tells the queue.
#pragma once

#include <stop_token>

#include "depotwise/server/config/job_settings.hpp"
#include "depotwise/server/jobs/memory_budget.hpp"
#include "depotwise/server/store/queue.hpp"

namespace depotwise::server {

struct AttemptContext {
  Queue& queue;
  const WorkerSettings& settings;
  MemoryBudget& budget;
  bool may_split = false;
  std::stop_token leaving;  ///< The server is going: put the task back.
};

enum class AttemptEnd { orderly, crashed };

AttemptEnd run_attempt(const AttemptContext& context, Task task);

}  // namespace depotwise::server
