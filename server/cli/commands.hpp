// Every subcommand. A new one is a source file in this folder, a line here and a line in main.cpp.
#pragma once

#include "depotwise/server/cli/command.hpp"

namespace depotwise::server {

Command serve_command();
Command solve_command();
Command validate_command();
Command import_command();
Command export_command();
Command keys_command();
Command store_command();
Command worker_command();

}  // namespace depotwise::server
