// What a request's query and headers ask for. A parameter that cannot be read throws a 400 that names it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "depotwise/server/http/errors.hpp"
#include "depotwise/server/http/message.hpp"

namespace depotwise::server {

/// Throws if a "%" is not followed by two hexadecimal digits.
std::string percent_decoded(std::string_view text);

/// The parameters in a request's target. Throws for one that is not `known` or, but for `label`, is given
/// twice.
NamedValues parse_query(std::string_view target, std::span<const std::string_view> known);

HttpError invalid_parameter(std::string_view name, const std::string& requirement);

std::optional<std::int64_t> number_parameter(const HttpRequest& request, std::string_view name,
                                             std::int64_t least = 0, std::int64_t most = INT64_MAX);

/// UTF-8 with no NUL, as a store can take it.
std::optional<std::string> text_parameter(const HttpRequest& request, std::string_view name);

std::optional<std::string_view> choice_parameter(const HttpRequest& request, std::string_view name,
                                                 const std::vector<std::string_view>& choices);

/// The `Content-Type` in lower case, without its parameters.
std::string media_type(const HttpRequest& request);

/// The seconds of `Prefer: wait=N`, or 0. RFC 7240 has a preference that cannot be read ignored.
std::int64_t preferred_wait(const HttpRequest& request);

bool accepts_gzip(const HttpRequest& request);

}  // namespace depotwise::server
