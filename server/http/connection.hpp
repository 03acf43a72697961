// One client's requests, one after another. Everything here runs on the event loop.
#pragma once

#include <memory>
#include <optional>

#include "depotwise/server/http/channel.hpp"
#include "depotwise/server/http/service.hpp"
#include "depotwise/server/http/tally.hpp"
#include "depotwise/server/http/wire.hpp"
#include "depotwise/server/http/work_pool.hpp"

namespace depotwise::server::net {

inline constexpr std::size_t most_streams = 48;

WorkPool::Shape heavy_shape();

/// What all connections share.
struct Commons {
  Service& service;
  HttpLimits limits;
  Loop loop;
  WorkPool light_work{loop, {24, 16, std::chrono::seconds(5)}};
  WorkPool heavy_work{loop, heavy_shape()};
  WorkPool body_work{loop, heavy_shape()};  ///< Makes the pieces of streamed bodies, each in a moment.
  Tally buffered_bytes;                     ///< Of request bodies.
  Tally watchers;                           ///< Long polls and event streams.
  Tally streams;                            ///< Bodies that are being relayed, each from a child process.
  bool stopping = false;

  /// Watchers leave room for other requests, as they cannot be evicted, and for parties that have few.
  [[nodiscard]] bool can_watch(const std::string& party) const {
    const bool has_few = watchers.of(party) * 64 < limits.connections;
    return watchers.total() < limits.connections * (has_few ? 7 : 6) / 8;
  }

  [[nodiscard]] bool can_stream(const std::string& party) const {
    return streams.of(party) < most_streams / 3 && streams.total() < most_streams;
  }
};

class Connection {
 public:
  /// A `surplus` connection is one over the limit: its request is refused.
  Connection(Commons& commons, Socket socket, asio::ssl::context* tls, std::string client, bool surplus);

  /// Serves requests until the connection is closed.
  Task<> run();

  /// Called a few times a second: enforces deadlines, and notices that the client left or the server is
  /// stopping.
  void sweep(Clock::time_point now);

  Channel& channel() { return channel_; }
  [[nodiscard]] bool is_surplus() const { return surplus_; }

  /// The memory that waits for its client to send or to read, and that closing would give back.
  [[nodiscard]] std::size_t stalled_bytes() const {
    return work_ && channel_.waiting_since() ? work_->bytes() : 0;
  }

 private:
  class Watch;

  // Those that give a bool say whether the connection can go on.
  Task<bool> exchange();
  Task<bool> read_head(RequestParser& parser);
  Task<bool> read_body(RequestParser& parser, const HttpRequest& request);
  Task<Reply> dispatch(HttpRequest& request);
  Task<Reply> perform(HttpRequest& request, const std::function<Reply()>& step);
  Task<bool> wait_for(const HttpRequest& request, const LongPoll& poll);
  Task<HttpResponse> wait_out(HttpRequest& request, const LongPoll& poll);
  Task<> stream(const HttpRequest& request, const EventStream& events, Framing framing);
  Task<bool> respond(const HttpRequest& request, HttpResponse& response, Framing stream_framing,
                     bool keep_alive);
  Task<bool> send_rest(const HttpRequest& request, BodySource& rest, Framing framing);

  void begin_work(const HttpRequest& request);

  /// Sets this connection's share of `Commons::buffered_bytes`.
  void hold_bytes(std::size_t bytes);

  Commons& commons_;
  Channel channel_;
  std::string client_;
  bool surplus_;
  Clock::duration transfer_allowance_;
  bool idle_ = true;
  std::size_t held_bytes_ = 0;
  std::optional<Work> work_;  ///< Of the request in hand, unless that is answered at once.
  bool performing_ = false;
  Watch* watch_ = nullptr;
};

}  // namespace depotwise::server::net
