#include "depotwise/server/http/connection.hpp"

#include <malloc.h>

#include <boost/asio/post.hpp>

#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/server/config/log.hpp"
#include "depotwise/server/http/errors.hpp"

namespace depotwise::server::net {
namespace {

constexpr std::size_t light_body_bytes = 256 << 10;
constexpr auto heartbeat_interval = std::chrono::seconds(15);
constexpr Clock::duration short_allowance = std::chrono::seconds(1);

HttpError too_slow() {
  return {408, "request_timeout", "The request arrived too slowly (limits.transfer_seconds)."};
}

HttpError too_busy() {
  return overloaded(
      "The server is too busy, its memory is in use (limits.memory_mb), or its store is too slow.");
}

HttpError too_many_connections(const HttpLimits& limits) {
  return {503, "too_many_connections",
          "The server has no room within its limit of " + readable(limits.connections) +
              " connections (limits.connections).",
          retry_after(2)};
}

std::string framed(std::string_view bytes, Framing framing) {
  return framing == Framing::chunks ? chunk(bytes) : std::string(bytes);
}

}  // namespace

WorkPool::Shape heavy_shape() {
  const std::size_t of_party = std::max<std::size_t>(2, available_threads() / 4);
  return {4 * of_party, of_party, std::chrono::seconds(60), 256};
}

/// Lets a connection sleep until a job may have changed.
class Connection::Watch {
 public:
  Watch(Connection& connection, const std::string& job)
      : connection_(connection),
        counted_(connection.commons_.watchers, connection.work_->party()),
        bell_(std::make_shared<Bell>(Bell{Timer(connection.commons_.loop)})) {
    // The store calls from any thread, and the watch may be gone before the loop gets to the call.
    subscription_ = connection.commons_.service.context().store.watch(
        job, [loop = connection.commons_.loop, bell = std::weak_ptr(bell_)] {
          asio::post(loop, [bell] {
            if (const auto alive = bell.lock()) alive->ring();
          });
        });
    connection_.watch_ = this;
  }

  Watch(const Watch&) = delete;

  ~Watch() { connection_.watch_ = nullptr; }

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
  Counted counted_;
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
  work_.reset();
  channel_.close();
}

void Connection::sweep(Clock::time_point now) {
  channel_.enforce_deadline(now);
  if (watch_ && (commons_.stopping || channel_.client_has_left())) watch_->abandon();
  if (performing_ && channel_.response_is_unwanted()) work_->abandon();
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

  const Framing stream_framing = parser.speaks_http_1_1() ? Framing::chunks : Framing::until_close;
  if (!response) response = service.answer_at_once(request);
  if (!response) {
    Reply reply = co_await dispatch(request);
    if (const auto* events = std::get_if<EventStream>(&reply)) {
      co_await stream(request, *events, stream_framing);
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
  if (work_) work_->keep(response->memory_bytes());
  const bool all_read = in_step && parser.complete();
  const bool ends_by_closing = response->rest && stream_framing == Framing::until_close;
  const bool keep_alive = all_read && parser.allows_keep_alive() && !commons_.stopping && !ends_by_closing;
  const bool sent = co_await respond(request, *response, stream_framing, keep_alive);
  if (response->rest) commons_.body_work.discard(std::move(response->rest));
  response.reset();
  work_.reset();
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
    // A body of less than a block is always let in, and so is one of each party, so that none is starved.
    if (request.body.size() >= held_bytes_ + transfer_block) {
      begin_work(request);
      hold_bytes(request.body.size());
      if (commons_.buffered_bytes.total() > commons_.limits.buffered_bytes &&
          commons_.buffered_bytes.of(work_->party()) > held_bytes_) {
        throw overloaded("Too many large requests are in progress (limits.buffered_bytes).");
      }
      if (!work_->try_keep(held_bytes_)) throw no_room();
      channel_.expect_client(transfer_allowance_);
    }
    if (complete) co_return true;
    connected = co_await channel_.receive();
  }
  if (channel_.timed_out()) throw too_slow();
  co_return false;
}

Task<Reply> Connection::dispatch(HttpRequest& request) {
  begin_work(request);
  if (request.route->effort == Effort::heavy || request.body.size() > light_body_bytes) work_->make_heavy();
  const std::function<Reply()> handle = [&] { return commons_.service.handle(request); };
  Reply reply = co_await perform(request, handle);
  hold_bytes(0);
  if (std::holds_alternative<EventStream>(reply) && !commons_.can_watch(work_->party())) {
    reply = too_many_connections(commons_.limits).response(request);
  }
  co_return reply;
}

/// Runs a step off the loop until it is not postponed. Then the request's body is freed.
Task<Reply> Connection::perform(HttpRequest& request, const std::function<Reply()>& step) {
  Work& work = *work_;
  work.keep(request.body.size());
  Reply reply;
  const std::function<void()> metered = [&] {
    const api::Metering metering(work);
    reply = step();
    if (!work.postponed()) std::string().swap(request.body);
    const auto* response = std::get_if<HttpResponse>(&reply);
    if (work.is_heavy()) malloc_trim(0);  // Or each thread's heap would stay as large as its largest parse.
    work.keep(request.body.size() + (response ? response->memory_bytes() : 0));
  };
  performing_ = true;
  bool ran = false;
  do {
    WorkPool& pool = work.is_heavy() ? commons_.heavy_work : commons_.light_work;
    ran = co_await pool.run(work, metered);
  } while (ran && work.postponed());
  performing_ = false;
  if (!ran) reply = (work.abandoned() ? client_gone() : too_busy()).response(request);
  co_return reply;
}

/// False if the wait was skipped or cut short.
Task<bool> Connection::wait_for(const HttpRequest& request, const LongPoll& poll) {
  if (poll.patience.count() == 0 || !commons_.can_watch(work_->party())) co_return false;
  const Clock::time_point deadline = Clock::now() + poll.patience;
  bool ready = false;
  const std::function<void()> ask = [&] { ready = poll.ready(); };
  Watch watch(*this, poll.job);
  try {
    while (!ready) {
      const bool changed = co_await watch.changed_before(deadline);
      if (!changed || watch.abandoned()) break;
      const bool asked = co_await commons_.light_work.run(*work_, ask);
      if (!asked) break;
    }
  } catch (const StoreUnavailable& error) {
    log_failure(request, error.what());
  }
  co_return ready || Clock::now() >= deadline;
}

Task<HttpResponse> Connection::wait_out(HttpRequest& request, const LongPoll& poll) {
  work_.reset();
  begin_work(request);
  const bool waited = co_await wait_for(request, poll);
  const std::function<Reply()> complete = [&] { return Service::complete(request, poll); };
  Reply reply = co_await perform(request, complete);
  auto response = std::get<HttpResponse>(std::move(reply));
  if (response.status >= 400 && poll.fallback) co_return *poll.fallback;
  if (waited) response.set("Preference-Applied", "wait=" + std::to_string(poll.patience.count()));
  co_return response;
}

Task<> Connection::stream(const HttpRequest& request, const EventStream& events, Framing framing) {
  Watch watch(*this, events.job);
  HttpResponse response{200, event_stream_media_type};
  response.set("X-Accel-Buffering", "no");
  commons_.service.finish(request, response);
  std::string output = response_head(response, framing, false);

  EventStream::Events news;
  const std::function<void()> ask = [&] { news = events.next(); };
  if (request.method != "HEAD") {
    output += framed("retry: 1000\n\n", framing);
    try {
      Clock::time_point heartbeat = Clock::now() + heartbeat_interval;
      while (!news.last && !watch.abandoned()) {
        const bool sent = co_await channel_.send(output, transfer_allowance_);
        if (!sent) co_return;
        output.clear();
        const bool changed = co_await watch.changed_before(heartbeat);
        if (!changed) {
          output = framed(":\n\n", framing);
          heartbeat = Clock::now() + heartbeat_interval;
        }
        const bool asked = co_await commons_.light_work.run(*work_, ask);
        if (!asked) break;
        if (!news.text.empty()) output += framed(news.text, framing);
      }
    } catch (const StoreUnavailable& error) {
      log_failure(request, error.what());  // The client connects again.
    }
    output += framed("", framing);
  }
  const bool ended = co_await channel_.send(output, transfer_allowance_);
  if (ended) co_await channel_.linger(short_allowance);
}

Task<bool> Connection::respond(const HttpRequest& request, HttpResponse& response, Framing stream_framing,
                               bool keep_alive) {
  if (response.rest && !commons_.can_stream(work_->party())) {
    commons_.body_work.discard(std::move(response.rest));
    response = overloaded("Too many long answers are being read at once.").response(request);
  }
  std::optional<Counted> streaming;
  if (response.rest) streaming.emplace(commons_.streams, work_->party());
  commons_.service.finish(request, response);
  const Framing framing = response.rest ? stream_framing : Framing::length;
  std::string head = response_head(response, framing, keep_alive);
  if (response.rest && !response.body.empty()) response.body = framed(response.body, framing);
  const bool has_body = request.method != "HEAD";
  std::string_view body = has_body ? std::string_view(response.body) : "";
  if (body.size() <= transfer_block) head += std::exchange(body, {});

  bool sent = co_await channel_.send(head, transfer_allowance_);
  if (sent && !body.empty()) sent = co_await channel_.send(body, transfer_allowance_);
  if (sent && has_body && response.rest) sent = co_await send_rest(request, *response.rest, framing);
  co_return sent;
}

/// After a failure the connection is closed with no last chunk, which tells the client that the body is cut.
Task<bool> Connection::send_rest(const HttpRequest& request, BodySource& rest, Framing framing) {
  std::string piece;
  bool more = true;
  const std::function<void()> make = [&] {
    piece.clear();
    more = rest.read(piece);
    if (!piece.empty()) piece = framed(piece, framing);
    if (!more) piece += framed("", framing);
  };
  try {
    bool sent = true;
    while (more && sent) {
      const bool made = co_await commons_.body_work.run(*work_, make);
      if (!made) throw too_busy();
      work_->keep(rest.memory_bytes());
      sent = co_await channel_.send(piece, transfer_allowance_);
    }
    co_return sent;
  } catch (const std::exception& error) {
    log_failure(request, std::string("an answer was cut short: ") + error.what());
  }
  co_return false;
}

void Connection::begin_work(const HttpRequest& request) {
  if (!work_)
    work_.emplace(commons_.service.context().memory, request.owner.empty() ? '@' + client_ : request.owner);
}

void Connection::hold_bytes(std::size_t bytes) {
  if (bytes != held_bytes_)
    commons_.buffered_bytes.change(work_->party(), std::exchange(held_bytes_, bytes), bytes);
}

}  // namespace depotwise::server::net
