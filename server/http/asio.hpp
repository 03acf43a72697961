// Asio, bound to one concrete executor: the event loop.
//
// Keep co_await out of conditions: g++ 12 can lay out such a coroutine's frame wrongly.
#pragma once

// Boost 1.74's awaitable.hpp uses std::exchange without including it.
#include <utility>
// (Kept apart, so that it stays first.)
#include <boost/asio/awaitable.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <chrono>

namespace depotwise::server::net {

namespace asio = boost::asio;

using Clock = std::chrono::steady_clock;
using Error = boost::system::error_code;
using Loop = asio::io_context::executor_type;
using Socket = asio::basic_stream_socket<asio::ip::tcp, Loop>;
using Acceptor = asio::basic_socket_acceptor<asio::ip::tcp, Loop>;
using Timer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Loop>;

template <class Value = void>
using Task = asio::awaitable<Value, Loop>;

inline constexpr asio::use_awaitable_t<Loop> awaited;

/// The completion token for an awaited operation that reports its failure in `error`.
inline auto into(Error& error) {
  return asio::redirect_error(awaited, error);
}

inline Clock::duration seconds(double count) {
  return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(count));
}

}  // namespace depotwise::server::net
