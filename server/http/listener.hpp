// Accepts connections and keeps them within their limits. Everything here runs on the event loop.
#pragma once

#include <list>

#include "depotwise/server/http/connection.hpp"

namespace depotwise::server::net {

class Listener {
 public:
  Listener(Acceptor& acceptor, asio::ssl::context* tls, Service& service);

  /// Starts to serve. The loop runs out of work once `stop` has been called and every connection has closed.
  void start();
  void stop();

 private:
  Task<> accept_forever();
  Task<> sweep_until_stopped();
  void open(int descriptor, const asio::ip::tcp::endpoint& peer);
  bool evict_slowest();
  void evict_largest();

  Acceptor& acceptor_;
  asio::ssl::context* tls_;
  Commons commons_;
  std::list<Connection> connections_;
  std::size_t surplus_ = 0;  ///< Of the connections, those that are only being refused.
  Timer sweep_timer_;
  Clock::time_point close_all_at_ = Clock::time_point::max();
};

}  // namespace depotwise::server::net
