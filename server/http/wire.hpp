// HTTP/1.1 as bytes, with no socket: Beast's parser on the way in, and the head of a response on the way out.
#pragma once

#include <boost/beast/http/basic_parser.hpp>
#include <cstddef>
#include <string>
#include <string_view>

#include "depotwise/server/config/settings.hpp"
#include "depotwise/server/http/message.hpp"

namespace depotwise::server {

/// Reads one request, in two steps so that it can be refused before its body comes. Each step takes what it
/// can use from the front of `input`, returns whether it is done, and throws HttpError for broken syntax and
/// for a request past a limit.
class RequestParser : private boost::beast::http::basic_parser<true> {
 public:
  RequestParser(HttpRequest& request, const HttpLimits& limits);

  bool parse_head(std::string_view& input);
  /// Only the body of a POST or a PATCH is kept.
  bool parse_body(std::string_view& input);

  [[nodiscard]] bool complete() const { return is_done(); }
  [[nodiscard]] bool expects_continue() const;
  [[nodiscard]] bool allows_keep_alive() const { return is_done() && keep_alive(); }
  [[nodiscard]] bool speaks_http_1_1() const { return version_ >= 11; }

 private:
  using Text = boost::beast::string_view;
  using Error = boost::beast::error_code;

  bool feed(std::string_view& input);
  void check_head() const;

  void on_request_impl(boost::beast::http::verb, Text method, Text target, int version, Error&) override;
  void on_field_impl(boost::beast::http::field, Text name, Text value, Error&) override;
  std::size_t on_body_impl(Text bytes, Error&) override;
  std::size_t on_chunk_body_impl(std::uint64_t, Text bytes, Error& error) override {
    return on_body_impl(bytes, error);
  }
  void on_response_impl(int, Text, int, Error&) override {}
  void on_header_impl(Error&) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>&, Error&) override {}
  void on_chunk_header_impl(std::uint64_t, Text, Error&) override {}
  void on_finish_impl(Error&) override {}

  HttpRequest& request_;
  const HttpLimits& limits_;
  int version_ = 11;
  std::size_t searched_ = 0;  ///< How much of the input is known not to end the head.
  std::size_t fields_ = 0;
  std::size_t body_bytes_ = 0;
};

enum class Framing {
  length,       ///< The body is in the response.
  chunks,       ///< A stream follows in chunks,
  until_close,  ///< or as it is, for HTTP/1.0.
};

std::string response_head(const HttpResponse& response, Framing framing, bool keep_alive);

/// One chunk of a stream. An empty one ends it.
std::string chunk(std::string_view bytes);

}  // namespace depotwise::server
