// What to make of words on the command line that no command declares.
#pragma once

#include <string>
#include <vector>

#include "depotwise/server/cli/command.hpp"

namespace depotwise::server {

/// The words with `help solve` turned into `solve --help`. Throws UsageError for a command that there is not.
std::vector<std::string> checked_words(const Command& program, std::vector<std::string> words);

/// Throws UsageError about the first of the words that `command` has no place for, if there are any.
void refuse_extras(const Command& command, std::vector<std::string> extras);

}  // namespace depotwise::server
