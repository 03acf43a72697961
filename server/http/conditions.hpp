// Entity tags, and the conditional requests of RFC 9110.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "depotwise/server/http/message.hpp"
#include "depotwise/server/store/job.hpp"

namespace depotwise::server {

/// The job's version, and its place in the queue, which changes without one.
std::string etag_of(const Job& job);

/// The tag in `If-None-Match` that matches this one, weak or strong as the client has it.
std::optional<std::string_view> held_tag(const HttpRequest& request, std::string_view etag);

/// What `respond` gives, with this tag; or, if the client has that, a 304 with the tag that it got then.
template <class Respond>
HttpResponse unless_held(const HttpRequest& request, const std::string& etag, const Respond& respond) {
  const std::optional<std::string_view> held = held_tag(request, etag);
  HttpResponse response = held ? HttpResponse{304} : respond();
  response.set("ETag", std::string(held.value_or(etag))).set("Vary", "Accept-Encoding");
  return response;
}

/// The version at which `If-Match` lets the job be changed, or nothing if any will do. Throws
/// VersionMismatch. A weak tag counts, as only compression makes one weak.
std::optional<std::int64_t> required_version(const HttpRequest& request, const Job& job);

}  // namespace depotwise::server
