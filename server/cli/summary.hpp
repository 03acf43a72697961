// Results and progress as a person reads them in a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace depotwise::server {

std::string result_summary(std::string_view result_json);

/// ASCII, with no line break.
std::string progress_line(std::string_view progress_json);

/// "1 center", "1,200 lanes".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace depotwise::server
