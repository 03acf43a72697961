#include "depotwise/server/cli/commands.hpp"
#include "depotwise/server/jobs/child_main.hpp"

namespace depotwise::server {

// Hidden: the server starts it for each solve.
Command worker_command() {
  return {.name = "worker",
          .options = {{"--launched", "This is one rank of a launcher's"}},
          .run = [](const Arguments& arguments) -> int { run_child(arguments.has("--launched")); }};
}

}  // namespace depotwise::server
