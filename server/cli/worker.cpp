#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/jobs/child_main.hpp"

namespace depotwise::server {

// Hidden: the server starts it for each solve.
Command worker_command() {
  return {.name = "worker", .run = [](const Arguments&) -> int { run_child(); }};
}

}  // namespace depotwise::server
