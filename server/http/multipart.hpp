// multipart/form-data (RFC 7578), as browsers and `curl -F` send it.
#pragma once

#include <string_view>
#include <vector>

#include "depotwise/api/tables/import.hpp"

namespace depotwise::server {

/// Each part, under its file's name or else its field's. Throws HttpError if the body is not as its
/// `Content-Type` says.
std::vector<api::NamedFile> parse_multipart(std::string_view content_type, std::string_view body);

}  // namespace depotwise::server
