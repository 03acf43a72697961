// ASCII text, as settings and HTTP headers hold it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace depotwise::server {

std::string lowered(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);

/// What comes before the first `separator` and what comes after it; without one, the text and nothing.
std::pair<std::string_view, std::string_view> cut(std::string_view text, char separator);

/// The items, trimmed. Empty ones are left out.
std::vector<std::string_view> split(std::string_view text, char separator);

/// "a, b, c"
std::string joined(std::span<const std::string_view> items);

/// Digits and nothing else.
std::optional<std::int64_t> whole_number(std::string_view text);

/// A JSON string. Invalid UTF-8 is replaced and control characters are escaped, so any text is safe to pass.
std::string json_quoted(std::string_view text);

}  // namespace depotwise::server
