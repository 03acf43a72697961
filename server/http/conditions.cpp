#include "depotwise/server/http/conditions.hpp"

#include "depotwise/server/config/text.hpp"
#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {
namespace {

std::string_view strong_tag(std::string_view etag) {
  return etag.substr(etag.starts_with("W/") ? 2 : 0);
}

}  // namespace

std::string etag_of(const Job& job) {
  std::string etag = '"' + std::to_string(job.version);
  if (job.queue_position) etag.append("-").append(std::to_string(*job.queue_position));
  return etag += '"';
}

std::optional<std::string_view> held_tag(const HttpRequest& request, std::string_view etag) {
  for (const std::string_view held : split(request.header("if-none-match"), ',')) {
    if (held == "*") return etag;
    if (strong_tag(held) == strong_tag(etag)) return held;
  }
  return std::nullopt;
}

std::optional<std::int64_t> required_version(const HttpRequest& request, const Job& job) {
  const std::string_view tags = request.header("if-match");
  if (tags.empty() || tags == "*") return std::nullopt;
  const std::string version = '"' + std::to_string(job.version);
  for (const std::string_view tag : split(tags, ',')) {
    const std::string_view strong = strong_tag(tag);
    if (strong.substr(0, strong.find_first_of("-\"", 1)) == version) return job.version;
  }
  throw VersionMismatch();
}

}  // namespace depotwise::server
