#include "depotwise/server/http/channel.hpp"

#include <netinet/tcp.h>
#include <poll.h>

#include <cstring>

namespace depotwise::server::net {

Channel::Channel(Socket socket, asio::ssl::context* tls) : socket_(std::move(socket)), buffer_(4 << 10) {
  Error ignored;
  socket_.set_option(asio::ip::tcp::no_delay(true), ignored);
  // Or the kernel would take megabytes at a time, and a slow but steady reader would seem to have stalled.
  const int unsent_bytes = 2 * transfer_block;
  setsockopt(socket_.native_handle(), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &unsent_bytes, sizeof unsent_bytes);
  if (tls) tls_.emplace(socket_, *tls);
}

Task<bool> Channel::handshake() {
  Error error;
  if (tls_) co_await tls_->async_handshake(asio::ssl::stream_base::server, into(error));
  co_return !error;
}

Task<bool> Channel::receive() {
  const std::size_t kept = input.size();
  if (kept > 0) std::memmove(buffer_.data(), input.data(), kept);
  if (kept == buffer_.size() || (filled_buffer_ && buffer_.size() < transfer_block)) {
    buffer_.resize(2 * buffer_.size());
  }
  const auto space = asio::buffer(buffer_) + kept;
  Error error;
  std::size_t received = 0;
  if (tls_) {
    received = co_await tls_->async_read_some(space, into(error));
  } else {
    received = co_await socket_.async_read_some(space, into(error));
  }
  input = {buffer_.data(), kept + received};
  filled_buffer_ = received == space.size();
  co_return !error && !timed_out_;
}

Task<bool> Channel::send(std::string_view bytes, Clock::duration allowance) {
  Error error;
  expect_client(allowance);
  if (std::exchange(first_byte_sent_, false)) bytes.remove_prefix(1);
  for (std::size_t sent = 0; !bytes.empty() && !error && !timed_out_;) {
    const auto block = asio::buffer(bytes.data(), std::min(bytes.size(), transfer_block));
    std::size_t count = 0;
    if (tls_) {
      count = co_await tls_->async_write_some(block, into(error));
    } else {
      count = co_await socket_.async_write_some(block, into(error));
    }
    bytes.remove_prefix(count);
    if ((sent += count) >= transfer_block) {
      sent = 0;
      expect_client(allowance);
    }
  }
  release_client();
  co_return !error && bytes.empty();
}

Task<> Channel::linger(Clock::duration allowance) {
  Error error;
  expect_client(allowance);
  if (tls_) co_await tls_->async_shutdown(into(error));
  socket_.shutdown(Socket::shutdown_send, error);
  input = {};
  while (!error && !timed_out_) co_await socket_.async_read_some(asio::buffer(buffer_), into(error));
}

void Channel::expect_client(Clock::duration allowance) {
  waiting_since_ = Clock::now();
  allowance_ = allowance;
  timed_out_ = false;
}

void Channel::release_client() {
  waiting_since_.reset();
}

void Channel::enforce_deadline(Clock::time_point now) {
  if (!waiting_since_ || now < *waiting_since_ + allowance_) return;
  timed_out_ = true;
  Error ignored;
  socket_.cancel(ignored);
}

bool Channel::client_has_left() {
  pollfd state{socket_.native_handle(), POLLRDHUP, 0};
  return !socket_.is_open() || poll(&state, 1, 0) > 0;
}

bool Channel::response_is_unwanted() {
  if (!client_has_left()) return false;
  if (tls_ || !socket_.is_open()) return true;
  if (!first_byte_sent_)
    first_byte_sent_ = ::send(socket_.native_handle(), "H", 1, MSG_DONTWAIT | MSG_NOSIGNAL) == 1;
  pollfd state{socket_.native_handle(), 0, 0};
  return poll(&state, 1, 0) > 0;
}

void Channel::close() {
  Error ignored;
  socket_.close(ignored);
  release_client();
}

}  // namespace depotwise::server::net
