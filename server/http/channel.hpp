// The bytes of one connection, plain or through TLS, and how long its client has kept the server waiting.
// Whenever the server waits for the client there is a deadline, which the server enforces in one sweep over
// all connections: a timer for each operation would cost more than a poll does.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "depotwise/server/http/asio.hpp"

namespace depotwise::server::net {

/// A client must move this much of a body, in or out, within each allowance.
inline constexpr std::size_t transfer_block = 64 << 10;

class Channel {
 public:
  /// With no context the channel is plain.
  Channel(Socket socket, asio::ssl::context* tls);

  /// What has arrived and is not yet used. The reader removes what it uses from the front.
  std::string_view input;

  // Each of these returns false if the client has gone or its time is up.
  Task<bool> handshake();
  Task<bool> receive();
  Task<bool> send(std::string_view bytes, Clock::duration allowance);

  /// Ends the output, then discards input until the client closes too: closing with bytes unread would reset
  /// the connection, and lose the last response.
  Task<> linger(Clock::duration allowance);

  /// Starts the clock on the client, or stops it while the server works.
  void expect_client(Clock::duration allowance);
  void release_client();

  /// Interrupts the operation under way if the deadline has passed.
  void enforce_deadline(Clock::time_point now);
  [[nodiscard]] bool timed_out() const { return timed_out_; }
  [[nodiscard]] std::optional<Clock::time_point> waiting_since() const { return waiting_since_; }

  /// Whether the client has closed its side, found without reading.
  [[nodiscard]] bool client_has_left();

  /// Whether a client that waits for a response has gone. One that has closed only its sending side still
  /// wants it, and the two differ only in that a closed socket refuses data. So this may send the response's
  /// first byte, which is always the same, and the next `send` then leaves that out.
  [[nodiscard]] bool response_is_unwanted();
  void close();

 private:
  Socket socket_;
  std::optional<asio::ssl::stream<Socket&>> tls_;
  std::vector<char> buffer_;
  bool filled_buffer_ = false;
  std::optional<Clock::time_point> waiting_since_;
  Clock::duration allowance_{};
  bool timed_out_ = false;
  bool first_byte_sent_ = false;
};

}  // namespace depotwise::server::net
