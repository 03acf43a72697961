// The HTTP server: one thread runs every connection's event loop, and hands slow work to pools of others.
#pragma once

#include <memory>
#include <string>

#include "depotwise/server/config/settings.hpp"

namespace depotwise::server {

class Service;

class HttpServer {
 public:
  /// Binds the port. Throws if it cannot, and SettingsError if it must not: without keys, only loopback is
  /// safe.
  explicit HttpServer(const Settings& settings);
  ~HttpServer();

  /// Where this machine can reach the server: "http://127.0.0.1:8080".
  [[nodiscard]] std::string url() const;
  /// The same for the address that is bound, which may be every address.
  [[nodiscard]] std::string bound_url() const;

  /// Serves on its own thread until the returned handle is gone. Dropping it closes the port, ends long polls
  /// and event streams, and waits a few seconds for the requests in progress.
  [[nodiscard]] std::shared_ptr<void> serve(Service& service);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace depotwise::server
