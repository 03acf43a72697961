// The route table.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "depotwise/server/http/handlers.hpp"

namespace depotwise::server {

enum class Audience {
  prober,   ///< Needs no key, and is served in every role.
  monitor,  ///< The same, unless `access.public_metrics` is off.
  browser,  ///< Needs no key.
  client,   ///< Needs a key if the server has any. A query parameter that the route lacks is an error.
};

/// Where a handler runs.
enum class Effort {
  instant,  ///< On the event loop.
  light,    ///< On one of many threads, until it turns out to be heavy: see work.hpp.
  heavy,    ///< On one of few threads: it may take seconds and much memory.
};

struct Route {
  std::string_view method;
  std::string_view pattern;  ///< A path, in which one segment may be a "{parameter}".
  Audience audience;
  Effort effort;
  Reply (*handler)(Context&, const HttpRequest&);
  std::vector<std::string_view> parameters;
  /// Tried first, on the event loop.
  std::optional<HttpResponse> (*shortcut)(Context&, const HttpRequest&) = nullptr;
};

std::span<const Route> routes();

/// If the path fits the pattern, its parameter, which is empty when the pattern has none.
std::optional<std::string_view> match_path(std::string_view pattern, std::string_view path);

}  // namespace depotwise::server
