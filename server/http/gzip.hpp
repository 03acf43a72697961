// The gzip content coding.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "depotwise/server/http/message.hpp"

namespace depotwise::server {

/// Compresses the body, with any of it that is yet to be made.
void gzip(HttpResponse& response);

/// Throws HttpError for broken data, and as soon as the output passes `limit` bytes.
std::string gunzip(std::string_view compressed, std::size_t limit);

bool looks_gzipped(std::string_view bytes);

}  // namespace depotwise::server
