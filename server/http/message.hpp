// Requests and replies as handlers see them: plain values, with no socket behind them.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace depotwise::server {

inline constexpr std::string_view json_media_type = "application/json";
inline constexpr std::string_view event_stream_media_type = "text/event-stream";

using NamedValues = std::vector<std::pair<std::string, std::string>>;

struct Route;

struct HttpRequest {
  std::string method;
  std::string target;
  NamedValues
      headers;  ///< Names in lower case, each once: the values of a repeated one are joined by commas.
  std::string body;
  std::string client;  ///< The peer's address.
  std::chrono::steady_clock::time_point arrival;

  // What Service::admit finds out.
  std::string id;
  const Route* route = nullptr;
  std::string subject;  ///< The path's one parameter, such as a job's id.
  NamedValues query;
  std::string owner;  ///< The name of its API key.

  bool decompressed = false;  ///< The body, by an earlier run of its handler.

  [[nodiscard]] std::string_view path() const;
  /// Empty if there is none.
  [[nodiscard]] std::string_view header(std::string_view name) const;
  [[nodiscard]] std::optional<std::string_view> parameter(std::string_view name) const;
};

/// A body that is made as fast as its client reads it. It is called off the event loop.
class BodySource {
 public:
  virtual ~BodySource() = default;

  /// Appends what is ready within a moment, which may be nothing. False once the body is whole.
  virtual bool read(std::string& piece) = 0;
  [[nodiscard]] virtual std::size_t memory_bytes() const = 0;
};

struct HttpResponse {
  int status = 200;
  std::string_view content_type;  ///< Of static storage.
  std::string body;
  NamedValues headers;
  std::shared_ptr<BodySource> rest;  ///< What follows `body`, if anything does.

  [[nodiscard]] std::size_t memory_bytes() const { return body.size() + (rest ? rest->memory_bytes() : 0); }
  HttpResponse& set(std::string name, std::string value) &;
  HttpResponse&& set(std::string name, std::string value) &&;
  /// Empty if there is none.
  [[nodiscard]] std::string_view header(std::string_view name) const;
};

HttpResponse json_response(std::string body, int status = 200);

/// A response that waits for a job. `ready` is asked whenever the job may have changed; `respond` is called
/// once that says yes, patience runs out or the server stops. With no patience it is called at once.
struct LongPoll {
  std::string job;
  std::chrono::seconds patience{};
  std::function<bool()> ready;
  std::function<HttpResponse()> respond;
  /// Sent in place of an error, and if the server is too busy to call `respond`.
  std::optional<HttpResponse> fallback;
};

/// Server-sent events about a job. `next` is asked whenever the job may have changed.
struct EventStream {
  struct Events {
    std::string text;
    bool last = false;
  };
  std::string job;
  std::function<Events()> next;
};

/// The functions in a reply run off the event loop, one at a time, and may refer to the request.
using Reply = std::variant<HttpResponse, LongPoll, EventStream>;

}  // namespace depotwise::server
