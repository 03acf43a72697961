#include "depotwise/server/http/listener.hpp"

#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/post.hpp>

#include "depotwise/server/config/log.hpp"

namespace depotwise::server::net {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_surplus = 64;
// The store's, the surplus, and the three pipes of each child process.
constexpr std::size_t descriptors_for_others = 256 + 3 * most_streams;
constexpr auto sweep_interval = 200ms;
constexpr auto evictable_after = 1s;
constexpr auto closing_grace = 5s;

/// Raises the process's limit on descriptors as far as needed, and returns the limits that fit under it.
HttpLimits fitted_to_descriptors(HttpLimits limits) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const rlim_t wanted = limits.connections + descriptors_for_others;
  if (files.rlim_cur >= wanted) return limits;
  files.rlim_cur = std::min(wanted, files.rlim_max);
  setrlimit(RLIMIT_NOFILE, &files);
  limits.connections =
      std::min(limits.connections, files.rlim_cur - std::min(descriptors_for_others, files.rlim_cur / 2));
  return limits;
}

}  // namespace

Listener::Listener(Acceptor& acceptor, asio::ssl::context* tls, Service& service)
    : acceptor_(acceptor),
      tls_(tls),
      commons_{service, fitted_to_descriptors(service.context().settings.limits), acceptor.get_executor()},
      sweep_timer_(commons_.loop) {}

void Listener::start() {
  const auto or_die = [](const std::exception_ptr& failure) {
    if (failure) std::rethrow_exception(failure);
  };
  asio::co_spawn(commons_.loop, accept_forever(), or_die);
  asio::co_spawn(commons_.loop, sweep_until_stopped(), or_die);
}

void Listener::stop() {
  commons_.stopping = true;
  close_all_at_ = Clock::now() + closing_grace;
  acceptor_.close();
  sweep_timer_.cancel();
}

Task<> Listener::accept_forever() {
  Timer pause(commons_.loop);
  Error ignored;
  while (!commons_.stopping) {
    // Asio's own accept would let solver processes inherit the socket.
    asio::ip::tcp::endpoint peer;
    auto size = static_cast<socklen_t>(peer.capacity());
    const int descriptor = accept4(acceptor_.native_handle(), peer.data(), &size, SOCK_CLOEXEC);
    if (descriptor >= 0) {
      open(descriptor, peer);
      co_await asio::post(commons_.loop, awaited);
    } else if (errno == EAGAIN) {
      co_await acceptor_.async_wait(Acceptor::wait_read, into(ignored));
    } else if (errno != ECONNABORTED && errno != EINTR) {
      log_failure("", "cannot accept a connection: " + std::generic_category().message(errno));
      evict_slowest();
      pause.expires_after(sweep_interval);
      co_await pause.async_wait(into(ignored));
    }
  }
}

void Listener::open(int descriptor, const asio::ip::tcp::endpoint& peer) {
  const bool surplus = connections_.size() - surplus_ >= commons_.limits.connections && !evict_slowest();
  Socket socket(commons_.loop);
  Error error;
  if ((surplus && surplus_ == max_surplus) || socket.assign(peer.protocol(), descriptor, error)) {
    ::close(descriptor);
    return;
  }
  const auto connection = connections_.emplace(connections_.end(), commons_, std::move(socket), tls_,
                                               peer.address().to_string(), surplus);
  surplus_ += surplus;
  std::atomic<std::size_t>& gauge = commons_.service.context().metrics.connections;
  ++gauge;
  asio::co_spawn(commons_.loop, connection->run(),
                 [this, connection, surplus, &gauge](const std::exception_ptr&) {
                   connections_.erase(connection);
                   surplus_ -= surplus;
                   --gauge;
                   if (commons_.stopping && connections_.empty()) sweep_timer_.cancel();
                 });
}

/// Makes room by closing the connection whose client has kept the server waiting longest, if that is long.
bool Listener::evict_slowest() {
  Connection* slowest = nullptr;
  Clock::time_point since = Clock::now() - evictable_after;
  for (Connection& connection : connections_) {
    const auto waiting = connection.channel().waiting_since();
    if (!waiting || *waiting >= since || connection.is_surplus()) continue;
    slowest = &connection;
    since = *waiting;
  }
  if (slowest) slowest->channel().close();
  return slowest != nullptr;
}

/// Gives way to a job by closing the connection with the most memory that only waits for its client.
void Listener::evict_largest() {
  const auto largest = std::ranges::max_element(connections_, {}, &Connection::stalled_bytes);
  if (largest == connections_.end() || largest->stalled_bytes() == 0) return;
  log_failure("", "a transfer was cut short, as a job needs its memory (limits.memory_mb)");
  largest->channel().close();
}

Task<> Listener::sweep_until_stopped() {
  Error ignored;
  while (!commons_.stopping || !connections_.empty()) {
    const Clock::time_point now = Clock::now();
    for (Connection& connection : connections_) {
      connection.sweep(now);
      if (now > close_all_at_) connection.channel().close();
    }
    for (WorkPool* pool : {&commons_.light_work, &commons_.heavy_work, &commons_.body_work}) pool->sweep();
    if (commons_.service.context().memory.overdrawn()) evict_largest();
    sweep_timer_.expires_after(sweep_interval);
    co_await sweep_timer_.async_wait(into(ignored));
  }
}

}  // namespace depotwise::server::net
