// What the commands that take a request share: reading it, and telling the user what is wrong with it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "depotwise/api/limits.hpp"
#include "depotwise/server/cli/command.hpp"

namespace depotwise::server {

Option request_option();

/// The bytes of REQUEST: a file, "-" for standard input, or a folder or workbook of tables.
std::string read_request(const Arguments& arguments);

/// The service's limits, but with this machine's memory.
api::Limits local_limits();

/// Runs `command`. If it throws for bad input, prints each fault and returns `exit_bad_input`; with `--json`,
/// a problem document also goes to standard output.
int reporting_faults(const Arguments& arguments, const std::function<int()>& command);

/// Users' text with every control character made visible, so that it cannot drive the terminal.
std::string printable(std::string_view text);

/// Throws if standard output could not take all that was written to it.
void flush_output();

}  // namespace depotwise::server
