#include "depotwise/server/http/multipart.hpp"

#include <cstring>

#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/errors.hpp"
#include "depotwise/server/http/fields.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t max_parts = 1'000;
constexpr std::size_t max_part_header_bytes = 8 << 10;

HttpError broken_multipart(const std::string& cause) {
  return {400, "invalid_multipart", "The multipart body cannot be read: " + cause + "."};
}

/// The value of `name` in a header such as `form-data; name=files; filename="a;b.csv"`.
std::string_view header_parameter(std::string_view header, std::string_view name) {
  for (std::string_view rest = cut(header, ';').second; !rest.empty();) {
    const auto [key, after] = cut(rest, '=');
    const bool quoted = after.starts_with('"');
    const auto [value, next] = quoted ? cut(after.substr(1), '"') : cut(after, ';');
    if (equal_ignoring_case(trimmed(key), name)) return trimmed(value);
    rest = quoted ? cut(next, ';').second : next;
  }
  return "";
}

/// The name in a `filename*` of RFC 8187, such as `utf-8''K%C3%B6ln.csv`. .NET sends any name beyond ASCII
/// so.
std::string extended_file_name(std::string_view disposition) try {
  return percent_decoded(cut(cut(header_parameter(disposition, "filename*"), '\'').second, '\'').second);
} catch (const HttpError&) {
  throw broken_multipart("a filename* has a percent sign without two hexadecimal digits");
}

std::string part_name(std::string_view headers) {
  for (const std::string_view line : split(headers, '\n')) {
    const auto [name, value] = cut(line, ':');
    if (!equal_ignoring_case(name, "content-disposition")) continue;
    if (std::string file = extended_file_name(value); !file.empty()) return file;
    const std::string_view file = header_parameter(value, "filename");
    return std::string(file.empty() ? header_parameter(value, "name") : file);
  }
  return "";
}

/// As `text.find(delimiter)`, but in linear time whatever the two hold.
std::size_t find_delimiter(std::string_view text, std::string_view delimiter) {
  const void* found = memmem(text.data(), text.size(), delimiter.data(), delimiter.size());
  if (!found) throw broken_multipart("a boundary is missing");
  return static_cast<const char*>(found) - text.data();
}

}  // namespace

std::vector<api::NamedFile> parse_multipart(std::string_view content_type, std::string_view body) {
  const std::string_view boundary = header_parameter(content_type, "boundary");
  if (boundary.empty()) throw broken_multipart("its Content-Type names no boundary");
  const std::string delimiter = "\r\n--" + std::string(boundary);
  const std::string_view opening = std::string_view(delimiter).substr(2);
  body.remove_prefix(find_delimiter(body, opening) + opening.size());

  std::vector<api::NamedFile> files;
  while (!body.starts_with("--")) {
    if (files.size() == max_parts)
      throw broken_multipart("it has over " + std::to_string(max_parts) + " parts");
    const std::string_view part = body.substr(0, find_delimiter(body, delimiter));
    const std::size_t headers_end = part.substr(0, max_part_header_bytes).find("\r\n\r\n");
    if (headers_end == part.npos) throw broken_multipart("a part's headers do not end");
    files.push_back({part_name(part.substr(0, headers_end)), std::string(part.substr(headers_end + 4))});
    body.remove_prefix(part.size() + delimiter.size());
  }
  return files;
}

}  // namespace depotwise::server
