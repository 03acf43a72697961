#include "depotwise/server/http/connection.hpp"

#include <malloc.h>

#include <boost/asio/post.hpp>

#include "depotwise/server/config/log.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server::net {
namespace {

constexpr auto heartbeat_interval = std::chrono::seconds(15);
constexpr Clock::duration short_allowance = std::chrono::seconds(1);

HttpError too_slow() {
  return {408, "request_timeout", "The request arrived too slowly (limits.transfer_seconds)."};
}

HttpError too_busy() {
  return overloaded("The server is too busy, or its store too slow.");
}

HttpError too_many_connections(const HttpLimits& limits) {
  return {503, "too_many_connections",
          "The server has no room within its limit of " + readable(limits.connections) +
              " connections (limits.connections).",
          retry_after(2)};
}

}  // namespace

/// Lets a connection sleep until a job may have changed.
class Connection::Watch {
 public:
  Watch(Connection& connection, const std::string& job)
      : connection_(connection), bell_(std::make_shared<Bell>(Bell{Timer(connection.commons_.loop)})) {
    // The store calls from any thread, and the watch may be gone before the loop gets to the call.
    subscription_ = connection.commons_.service.context().store.watch(
        job, [loop = connection.commons_.loop, bell = std::weak_ptr(bell_)] {
          asio::post(loop, [bell] {
            if (const auto alive = bell.lock()) alive->ring();
          });
        });
    connection_.watch_ = this;
    ++connection_.commons_.watchers;
  }

  Watch(const Watch&) = delete;

  ~Watch() {
    connection_.watch_ = nullptr;
    --connection_.commons_.watchers;
  }

  /// False if the deadline came first.
  Task<bool> changed_before(Clock::time_point deadline) {
    if (!bell_->rung) {
      Error ignored;
      bell_->timer.expires_at(deadline);
      co_await bell_->timer.async_wait(into(ignored));
    }
    co_return std::exchange(bell_->rung, false) && Clock::now() < deadline;
  }

  void abandon() {
    abandoned_ = true;
    bell_->ring();
  }

  [[nodiscard]] bool abandoned() const { return abandoned_; }

 private:
  struct Bell {
    Timer timer;
    bool rung = true;  // The job may have changed before the subscription began.

    void ring() {
      rung = true;
      timer.cancel();
    }
  };

  Connection& connection_;
  std::shared_ptr<Bell> bell_;
  Subscription subscription_;
  bool abandoned_ = false;
};

Connection::Connection(Commons& commons, Socket socket, asio::ssl::context* tls, std::string client,
                       bool surplus)
    : commons_(commons),
      channel_(std::move(socket), tls),
      client_(std::move(client)),
      surplus_(surplus),
      transfer_allowance_(surplus ? short_allowance : seconds(commons.limits.transfer_seconds)) {
  channel_.expect_client(transfer_allowance_);
}

Task<> Connection::run() {
  try {
    bool open = co_await channel_.handshake();
    while (open) open = co_await exchange();
  } catch (const std::exception& error) {
    log_failure("", std::string("a connection failed: ") + error.what());
  }
  hold_bytes(0);
  channel_.close();
}

void Connection::sweep(Clock::time_point now) {
  channel_.enforce_deadline(now);
  if (watch_ && (commons_.stopping || channel_.client_has_left())) watch_->abandon();
  if (idle_ && commons_.stopping) channel_.close();
}

Task<bool> Connection::exchange() {
  Service& service = commons_.service;
  HttpRequest request{.client = client_};
  RequestParser parser(request, commons_.limits);
  std::optional<HttpResponse> response;
  bool in_step = true;  // Whether the next bytes are known to begin a request.
  try {
    bool connected = co_await read_head(parser);
    if (!connected) co_return false;
    service.identify(request);
    if (surplus_) throw too_many_connections(commons_.limits);
    response = service.admit(request);
    if (!response && !parser.complete()) connected = co_await read_body(parser, request);
    if (!connected) co_return false;
  } catch (const HttpError& error) {
    service.identify(request);
    response = error.response(request);
    in_step = false;
  }
  channel_.release_client();

  if (!response) response = service.answer_at_once(request);
  if (!response) {
    Reply reply = co_await dispatch(request);
    if (const auto* events = std::get_if<EventStream>(&reply)) {
      co_await stream(request, *events, parser.speaks_http_1_1() ? Framing::chunks : Framing::until_close);
      co_return false;
    }
    if (const auto* poll = std::get_if<LongPoll>(&reply)) {
      response = co_await wait_out(request, *poll);
    } else {
      response = std::get<HttpResponse>(std::move(reply));
    }
  }
  std::string().swap(request.body);
  hold_bytes(0);
  const bool all_read = in_step && parser.complete();
  const bool keep_alive = all_read && parser.allows_keep_alive() && !commons_.stopping;
  const bool sent = co_await respond(request, *response, keep_alive);
  if (!sent) co_return false;
  if (!keep_alive) co_await channel_.linger(all_read ? short_allowance : transfer_allowance_);
  channel_.expect_client(seconds(commons_.limits.idle_seconds));
  co_return keep_alive;
}

Task<bool> Connection::read_head(RequestParser& parser) {
  bool connected = true;
  idle_ = channel_.input.empty();
  if (idle_) connected = co_await channel_.receive();
  idle_ = false;
  if (!connected) co_return false;

  channel_.expect_client(transfer_allowance_);
  while (connected && !parser.parse_head(channel_.input)) connected = co_await channel_.receive();
  if (channel_.timed_out() && !channel_.input.empty()) throw too_slow();
  co_return connected;
}

Task<bool> Connection::read_body(RequestParser& parser, const HttpRequest& request) {
  constexpr std::string_view go_ahead = "HTTP/1.1 100 Continue\r\n\r\n";
  bool connected = true;
  if (parser.expects_continue()) connected = co_await channel_.send(go_ahead, transfer_allowance_);
  channel_.expect_client(transfer_allowance_);
  while (connected) {
    const bool complete = parser.parse_body(channel_.input);
    // A body of less than a block is always let in, so that large ones cannot starve it.
    if (request.body.size() >= held_bytes_ + transfer_block) {
      hold_bytes(request.body.size());
      if (commons_.buffered_bytes > commons_.limits.buffered_bytes) {
        throw overloaded("Too many large requests are in progress (limits.buffered_bytes).");
      }
      channel_.expect_client(transfer_allowance_);
    }
    if (complete) co_return true;
    connected = co_await channel_.receive();
  }
  if (channel_.timed_out()) throw too_slow();
  co_return false;
}

Task<Reply> Connection::dispatch(HttpRequest& request) {
  const bool heavy = is_heavy(request);
  Reply reply;
  const std::function<void()> work = [&] {
    reply = commons_.service.handle(request);
    if (heavy) malloc_trim(0);  // Or each thread's heap would stay as large as the largest parse in it.
  };
  WorkPool& pool = heavy ? commons_.heavy_work : commons_.light_work;
  const bool ran = co_await pool.run(work);
  if (!ran) reply = too_busy().response(request);
  hold_bytes(0);
  if (std::holds_alternative<EventStream>(reply) && !commons_.can_watch()) {
    reply = too_many_connections(commons_.limits).response(request);
  }
  co_return reply;
}

Task<HttpResponse> Connection::wait_out(const HttpRequest& request, const LongPoll& poll) {
  if (commons_.can_watch()) {
    const Clock::time_point deadline = Clock::now() + poll.patience;
    bool ready = false;
    const std::function<void()> ask = [&] { ready = poll.ready(); };
    Watch watch(*this, poll.job);
    try {
      while (!ready) {
        const bool changed = co_await watch.changed_before(deadline);
        if (!changed || watch.abandoned()) break;
        const bool asked = co_await commons_.light_work.run(ask);
        if (!asked) break;
      }
    } catch (const StoreUnavailable& error) {
      log_failure(request.id, error.what());
    }
  }
  HttpResponse response;
  const std::function<void()> answer = [&] { response = Service::complete(request, poll); };
  const bool answered = co_await commons_.light_work.run(answer);
  if (!answered) response = poll.fallback.value_or(too_busy().response(request));
  co_return response;
}

Task<> Connection::stream(const HttpRequest& request, const EventStream& events, Framing framing) {
  const auto framed = [framing](std::string_view text) {
    return framing == Framing::chunks ? chunk(text) : std::string(text);
  };
  Watch watch(*this, events.job);
  HttpResponse response{200, "text/event-stream"};
  response.set("X-Accel-Buffering", "no");
  commons_.service.finish(request, response);
  std::string output = response_head(response, framing, false);

  EventStream::Events news;
  const std::function<void()> ask = [&] { news = events.next(); };
  if (request.method != "HEAD") {
    output += framed("retry: 1000\n\n");
    try {
      Clock::time_point heartbeat = Clock::now() + heartbeat_interval;
      while (!news.last && !watch.abandoned()) {
        const bool sent = co_await channel_.send(output, transfer_allowance_);
        if (!sent) co_return;
        output.clear();
        const bool changed = co_await watch.changed_before(heartbeat);
        if (!changed) {
          output = framed(":\n\n");
          heartbeat = Clock::now() + heartbeat_interval;
        }
        const bool asked = co_await commons_.light_work.run(ask);
        if (!asked) break;
        if (!news.text.empty()) output += framed(news.text);
      }
    } catch (const StoreUnavailable& error) {
      log_failure(request.id,
                  error.what());  // The client reconnects, and gets a 503 until the store is back.
    }
    output += framed("");
  }
  const bool ended = co_await channel_.send(output, transfer_allowance_);
  if (ended) co_await channel_.linger(short_allowance);
}

Task<bool> Connection::respond(const HttpRequest& request, HttpResponse& response, bool keep_alive) {
  commons_.service.finish(request, response);
  std::string head = response_head(response, Framing::length, keep_alive);
  std::string_view body = request.method == "HEAD" ? "" : std::string_view(response.body);
  if (body.size() <= transfer_block) head += std::exchange(body, {});

  bool sent = co_await channel_.send(head, transfer_allowance_);
  if (sent && !body.empty()) sent = co_await channel_.send(body, transfer_allowance_);
  co_return sent;
}

void Connection::hold_bytes(std::size_t bytes) {
  commons_.buffered_bytes += bytes - std::exchange(held_bytes_, bytes);
}

}  // namespace depotwise::server::net
