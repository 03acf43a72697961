// Who may call the server, and from which web pages.
#pragma once

#include <string>
#include <string_view>

#include "depotwise/server/config/settings.hpp"
#include "depotwise/server/http/message.hpp"

namespace depotwise::server {

/// A server without keys trusts whoever reaches it, and a web page can make its visitor's browser reach it.
/// Throws a 403 if the `Host` shows a rebound name, or the `Origin` a foreign page.
void check_host_and_origin(const AccessSettings& settings, const HttpRequest& request);

/// The name of the request's key, which is empty on a server without keys. Throws a 401.
std::string authenticate(const KeyRing& keys, const HttpRequest& request);

/// Lets the page that made the request read the response, if its origin is allowed.
void add_cors_headers(const AccessSettings& settings, const HttpRequest& request, HttpResponse& response);

}  // namespace depotwise::server
