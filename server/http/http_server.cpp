#include "depotwise/server/http/http_server.hpp"

#include <fcntl.h>
#include <malloc.h>

#include <thread>

#include "depotwise/server/http/listener.hpp"

namespace depotwise::server {
namespace {

namespace asio = net::asio;
using Endpoint = asio::ip::tcp::endpoint;

/// Of a name with several addresses, IPv4 comes first: every client can reach that.
Endpoint listening_endpoint(asio::io_context& loop, const Settings& settings) {
  net::Error error;
  const auto found = asio::ip::tcp::resolver(loop).resolve(settings.host, std::to_string(settings.port),
                                                           asio::ip::tcp::resolver::numeric_service, error);
  if (error || found.empty())
    throw SettingsError("host: cannot resolve \"" + settings.host + "\": " + error.message());
  Endpoint endpoint = *found.begin();
  for (const auto& entry : found) {
    if (!endpoint.address().is_v4() && entry.endpoint().address().is_v4()) endpoint = entry;
  }
  const bool guarded =
      !settings.access.keys.empty() || settings.access.allow_anonymous || !settings.serves_api();
  if (!guarded && !endpoint.address().is_loopback()) {
    throw SettingsError(
        "host: " + settings.host +
        " would open every job to the network. Set access.keys (see `depotwise keys new`), or "
        "access.allow_anonymous if something else guards the port");
  }
  return endpoint;
}

asio::ssl::context tls_context(const TlsSettings& settings) {
  asio::ssl::context context(asio::ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
  net::Error error;
  if (context.use_certificate_chain_file(settings.certificate, error)) {
    throw SettingsError("tls.certificate: " + settings.certificate + " is not a readable PEM certificate");
  }
  if (context.use_private_key_file(settings.private_key, asio::ssl::context::pem, error) ||
      SSL_CTX_check_private_key(context.native_handle()) != 1) {
    throw SettingsError("tls.private_key: " + settings.private_key +
                        " is not a readable PEM key of that certificate");
  }
  return context;
}

std::string url_of(const Endpoint& endpoint, bool secure) {
  const std::string host = endpoint.address().to_string();
  return (secure ? "https://" : "http://") + (endpoint.address().is_v6() ? '[' + host + ']' : host) + ':' +
         std::to_string(endpoint.port());
}

/// A listener on a thread of its own.
class ListenerThread {
 public:
  ListenerThread(asio::io_context& loop, net::Acceptor& acceptor, asio::ssl::context* tls, Service& service)
      : loop_(loop), listener_(acceptor, tls, service) {
    listener_.start();
    thread_ = std::jthread([this] { loop_.run(); });
  }

  ~ListenerThread() {
    asio::post(loop_, [this] { listener_.stop(); });
  }

 private:
  asio::io_context& loop_;
  net::Listener listener_;
  std::jthread thread_;
};

}  // namespace

struct HttpServer::State {
  asio::io_context loop{1};
  net::Acceptor acceptor{loop.get_executor()};
  std::optional<asio::ssl::context> tls;
  Endpoint endpoint;
};

HttpServer::HttpServer(const Settings& settings) : state_(std::make_unique<State>()) {
  if (settings.tls.enabled()) state_->tls.emplace(tls_context(settings.tls));
  const Endpoint endpoint = listening_endpoint(state_->loop, settings);
  net::Acceptor& acceptor = state_->acceptor;
  try {
    acceptor.open(endpoint.protocol());
    fcntl(acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
    acceptor.set_option(net::Acceptor::reuse_address(true));
    acceptor.non_blocking(true);
    acceptor.bind(endpoint);
    acceptor.listen();
  } catch (const boost::system::system_error& error) {
    throw std::runtime_error("cannot listen on " + url_of(endpoint, state_->tls.has_value()) + ": " +
                             error.code().message() + ". Choose another --port or --host");
  }
  state_->endpoint = acceptor.local_endpoint();
}

HttpServer::~HttpServer() = default;

std::string HttpServer::url() const {
  Endpoint endpoint = state_->endpoint;
  if (endpoint.address().is_unspecified()) endpoint.address(asio::ip::address_v4::loopback());
  return url_of(endpoint, state_->tls.has_value());
}

std::string HttpServer::bound_url() const {
  return url_of(state_->endpoint, state_->tls.has_value());
}

std::shared_ptr<void> HttpServer::serve(Service& service) {
  // Left to adjust these itself, glibc lets each thread keep up to 64 MiB that it has freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
  return std::make_shared<ListenerThread>(state_->loop, state_->acceptor,
                                          state_->tls ? &*state_->tls : nullptr, service);
}

}  // namespace depotwise::server
