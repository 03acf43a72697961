#include "depotwise/server/http/wire.hpp"

#include <algorithm>
#include <array>
#include <boost/beast/http/error.hpp>
#include <boost/beast/http/status.hpp>
#include <cctype>
#include <charconv>
#include <ctime>

#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server {
namespace {

namespace http = boost::beast::http;

constexpr std::size_t max_header_fields = 200;
constexpr std::size_t small_body_bytes = 64 << 10;

HttpError malformed_request(const std::string& cause) {
  return {400, "bad_request", "The request is not valid HTTP/1.1: " + cause + "."};
}

HttpError headers_too_large(std::size_t limit) {
  return {431, "headers_too_large",
          "The headers are over the limit of " + readable(limit) + " bytes (limits.header_bytes) or " +
              readable(max_header_fields) + " fields."};
}

/// The length of the head that `input` begins with, or npos. A bare line feed ends it, for the parser to
/// refuse.
std::size_t head_length(std::string_view input, std::size_t from) {
  for (std::size_t at = input.find('\n', from); at != input.npos; at = input.find('\n', at + 1)) {
    if (at == 0 || input[at - 1] != '\r' || (at >= 2 && input[at - 2] == '\n')) return at + 1;
  }
  return input.npos;
}

/// Turns a target such as "http://host/path", which is sent through a proxy, into its path. Its host counts,
/// and not the `Host` (RFC 9112, 3.2.2).
void take_host_from_target(HttpRequest& request) {
  if (request.target.starts_with('/')) return;
  const auto [scheme, rest] = cut(request.target, ':');
  if (!rest.starts_with("//") ||
      !(equal_ignoring_case(scheme, "http") || equal_ignoring_case(scheme, "https")))
    return;
  const std::size_t end = std::min(rest.find_first_of("/?", 2), rest.size());
  const std::string_view host = rest.substr(2, end - 2);
  if (host.empty() || host.find('@') != host.npos)
    throw malformed_request("its target needs a host, and no user");
  std::erase_if(request.headers, [](const auto& header) { return header.first == "host"; });
  request.headers.emplace_back("host", host);
  request.target = std::string(rest.substr(end).starts_with('/') ? "" : "/").append(rest.substr(end));
}

/// The `Date` header, formatted once a second.
std::string_view date_line() {
  thread_local std::time_t formatted_at = 0;
  thread_local std::array<char, 64> line{};
  if (const std::time_t now = std::time(nullptr); now != formatted_at) {
    formatted_at = now;
    std::tm utc{};
    std::strftime(line.data(), line.size(), "Date: %a, %d %b %Y %H:%M:%S GMT\r\n", gmtime_r(&now, &utc));
  }
  return line.data();
}

}  // namespace

RequestParser::RequestParser(HttpRequest& request, const HttpLimits& limits)
    : request_(request), limits_(limits) {
  // The limits are enforced below, where they also cover chunk extensions and trailers.
  header_limit(UINT32_MAX);
  body_limit(UINT64_MAX);
}

bool RequestParser::parse_head(std::string_view& input) {
  while (input.starts_with("\r\n")) {
    input.remove_prefix(2);
    searched_ = 0;
  }
  if (input.empty() || input == "\r") return false;
  if (!std::isalpha(static_cast<unsigned char>(input.front()))) {
    throw malformed_request("it does not begin with a method; was it HTTPS, sent to a plain port?");
  }
  const std::size_t length = head_length(input.substr(0, limits_.header_bytes), searched_);
  if (length == input.npos) {
    if (input.size() >= limits_.header_bytes) throw headers_too_large(limits_.header_bytes);
    searched_ = input.size();
    return false;
  }
  std::string_view head = input.substr(0, length);
  input.remove_prefix(length);
  if (!feed(head) || !is_header_done()) throw malformed_request("its head is cut short");
  check_head();
  take_host_from_target(request_);
  return true;
}

void RequestParser::check_head() const {
  if (speaks_http_1_1() && request_.header("host").empty()) throw malformed_request("it has no Host");
  // Beast reads any other coding as no body at all, and the body as the next request.
  const std::string_view coding = request_.header("transfer-encoding");
  if (!coding.empty() && !equal_ignoring_case(coding, "chunked")) {
    throw HttpError(501, "unsupported_encoding", "Transfer-Encoding can only be chunked.");
  }
  if (content_length().value_or(0) > limits_.body_bytes) throw body_too_large(limits_.body_bytes);
}

bool RequestParser::parse_body(std::string_view& input) {
  // Beast asserts if a last chunk that comes first is offered to it in pieces, so it waits for the shortest.
  constexpr std::string_view last_chunk = "0\r\n\r\n";
  const auto too_early = [&] {
    return chunked() && input.starts_with('0') && input.size() < last_chunk.size();
  };
  while (!is_done() && !input.empty() && !too_early() && feed(input)) {
  }
  if (!is_done() && input.size() > limits_.header_bytes) throw headers_too_large(limits_.header_bytes);
  return is_done();
}

bool RequestParser::feed(std::string_view& input) {
  Error error;
  input.remove_prefix(put(boost::asio::const_buffer(input.data(), input.size()), error));
  if (error && error != http::error::need_more) throw malformed_request(error.message());
  return !error;
}

bool RequestParser::expects_continue() const {
  return speaks_http_1_1() && !is_done() && equal_ignoring_case(request_.header("expect"), "100-continue");
}

void RequestParser::on_request_impl(http::verb, Text method, Text target, int version, Error&) {
  request_.method.assign(method.data(), method.size());
  request_.target.assign(target.data(), target.size());
  request_.headers.reserve(8);
  version_ = version;
}

void RequestParser::on_field_impl(http::field field, Text name, Text value, Error&) {
  if (is_header_done()) return;  // A trailer comes after the request was authorised.
  if (++fields_ > max_header_fields) throw headers_too_large(limits_.header_bytes);
  std::string key = lowered({name.data(), name.size()});
  const auto known = std::ranges::find(request_.headers, key, &NamedValues::value_type::first);
  if (known == request_.headers.end()) {
    request_.headers.emplace_back(std::move(key), std::string(value));
  } else if (field == http::field::host) {
    throw malformed_request("it has two Host headers");
  } else {
    known->second.append(", ").append(value.data(), value.size());
  }
}

std::size_t RequestParser::on_body_impl(Text bytes, Error&) {
  body_bytes_ += bytes.size();
  if (body_bytes_ > limits_.body_bytes) throw body_too_large(limits_.body_bytes);
  if (request_.method != "POST" && request_.method != "PATCH") return bytes.size();
  // A large body gets its addresses at once, as moving it later would stall the event loop.
  if (body_bytes_ > small_body_bytes) request_.body.reserve(content_length().value_or(limits_.body_bytes));
  request_.body.append(bytes.data(), bytes.size());
  return bytes.size();
}

std::string response_head(const HttpResponse& response, Framing framing, bool keep_alive) {
  const auto reason = http::obsolete_reason(static_cast<http::status>(response.status));
  std::string head;
  head.reserve(512 + std::min(response.body.size(), small_body_bytes));
  const auto add = [&head](std::string_view name, std::string_view value) {
    head.append(name).append(": ").append(value).append("\r\n");
  };
  head.append("HTTP/1.1 ").append(std::to_string(response.status)).append(" ");
  head.append(reason.data(), reason.size()).append("\r\n").append(date_line());
  if (!response.content_type.empty()) add("Content-Type", response.content_type);
  if (framing == Framing::chunks) add("Transfer-Encoding", "chunked");
  if (framing == Framing::length && response.status != 204 && response.status != 304) {
    add("Content-Length", std::to_string(response.body.size()));
  }
  for (const auto& [name, value] : response.headers) add(name, value);
  head.append("Cache-Control: private, no-cache\r\nX-Content-Type-Options: nosniff\r\n");
  head.append(keep_alive ? "Connection: keep-alive\r\n\r\n" : "Connection: close\r\n\r\n");
  return head;
}

std::string chunk(std::string_view bytes) {
  std::array<char, 16> size{};
  char* const end = std::to_chars(size.data(), size.data() + size.size(), bytes.size(), 16).ptr;
  return std::string(size.data(), end).append("\r\n").append(bytes).append("\r\n");
}

}  // namespace depotwise::server
