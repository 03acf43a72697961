// The dashboard, the API's page and what they load, all built into the program.
#pragma once

#include <string>
#include <string_view>

namespace depotwise::server {

/// The Content-Security-Policy to send with every asset: nothing inline, and nothing from another origin.
inline constexpr std::string_view asset_security_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

struct Asset {
  std::string_view content_type;
  std::string_view bytes;
  std::string_view gzipped;  ///< The same bytes, compressed when the program was built.
  std::string etag;  ///< Weak and quoted. Names outlive releases, so send it with "Cache-Control: no-cache".
};

/// The asset at a URL's path: "/", "/docs" or "/assets/<name>". Null if there is none. None needs an API key.
const Asset* find_asset(std::string_view path);

}  // namespace depotwise::server
