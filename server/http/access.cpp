#include "depotwise/server/http/access.hpp"

#include <arpa/inet.h>

#include <algorithm>

#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server {
namespace {

bool is_listed(const std::vector<std::string>& list, std::string_view value) {
  return std::ranges::any_of(
      list, [&](const std::string& item) { return item == "*" || equal_ignoring_case(item, value); });
}

/// Whether a `Host` can only mean this server. A name can be rebound to any address; an address cannot.
bool is_own_host(const AccessSettings& settings, std::string_view host) {
  const bool bracketed = host.starts_with('[');
  const std::string name = lowered(bracketed ? cut(host.substr(1), ']').first : cut(host, ':').first);
  if (name == "localhost" || is_listed(settings.allowed_hosts, name) ||
      is_listed(settings.allowed_hosts, host)) {
    return true;
  }
  if (in_addr address{}; inet_pton(AF_INET, name.c_str(), &address) == 1) {
    return settings.allow_anonymous || ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  in6_addr address{};
  return inet_pton(AF_INET6, name.c_str(), &address) == 1 &&
         (settings.allow_anonymous || IN6_IS_ADDR_LOOPBACK(&address));
}

bool is_same_origin(std::string_view origin, std::string_view host) {
  const std::size_t scheme_end = origin.find("://");
  return scheme_end != origin.npos && equal_ignoring_case(origin.substr(scheme_end + 3), host);
}

std::string_view presented_key(const HttpRequest& request) {
  const auto [scheme, credentials] = cut(request.header("authorization"), ' ');
  return equal_ignoring_case(scheme, "bearer") ? trimmed(credentials) : request.header("x-api-key");
}

}  // namespace

void check_host_and_origin(const AccessSettings& settings, const HttpRequest& request) {
  const std::string_view host = request.header("host");
  if (!host.empty() && !is_own_host(settings, host)) {
    throw HttpError(403, "forbidden_host",
                    "This server has no API keys, and the Host " + json_quoted(host) +
                        " is not in access.allowed_hosts.");
  }
  const std::string_view origin = request.header("origin");
  if (!origin.empty() && !is_same_origin(origin, host) && !is_listed(settings.cors_origins, origin)) {
    throw HttpError(403, "forbidden_origin",
                    "This server has no API keys, and the Origin " + json_quoted(origin) +
                        " is not in access.cors_origins.");
  }
}

std::string authenticate(const KeyRing& keys, const HttpRequest& request) {
  if (!keys.required()) return "";
  const std::string_view key = presented_key(request);
  if (const auto owner = key.empty() ? std::nullopt : keys.owner_of(key)) return *owner;
  throw HttpError(
      401, "unauthorized",
      key.empty() ? "Send an API key as \"Authorization: Bearer KEY\"." : "The API key is not known.",
      {{"WWW-Authenticate", "Bearer realm=\"depotwise\""}});
}

void add_cors_headers(const AccessSettings& settings, const HttpRequest& request, HttpResponse& response) {
  if (settings.cors_origins.empty()) return;
  response.set(
      "Vary", response.header("Vary").empty() ? "Origin" : std::string(response.header("Vary")) + ", Origin");
  const std::string_view origin = request.header("origin");
  if (origin.empty() || !is_listed(settings.cors_origins, origin)) return;
  response.set("Access-Control-Allow-Origin", std::string(origin));
  if (request.method == "OPTIONS") {
    response.set("Access-Control-Allow-Methods", "GET, HEAD, POST, PATCH, DELETE")
        .set("Access-Control-Allow-Headers", std::string(request.header("access-control-request-headers")))
        .set("Access-Control-Max-Age", "600");
  } else {
    response.set("Access-Control-Expose-Headers",
                 "Content-Disposition, ETag, Idempotent-Replayed, Import-Warnings, Location, "
                 "Preference-Applied, Retry-After, X-Request-Id");
  }
}

}  // namespace depotwise::server
