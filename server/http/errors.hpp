// How a failure becomes a response.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include "depotwise/server/http/message.hpp"

namespace depotwise::server {

/// A refusal that the client is shown as it stands.
class HttpError : public std::runtime_error {
 public:
  HttpError(int status, std::string code, const std::string& detail, NamedValues headers = {});

  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] HttpResponse response(const HttpRequest& request) const;

 private:
  int status_;
  std::string code_;
  NamedValues headers_;
};

NamedValues retry_after(int seconds);

HttpError body_too_large(std::size_t limit, bool decompressed = false);
HttpError overloaded(const std::string& detail);
HttpError no_room();
/// For the log alone, under nginx's number for it.
HttpError client_gone();

void log_failure(const HttpRequest& request, std::string_view cause);

/// The problem details for the exception being handled. A cause that is not the client's goes to the log.
HttpResponse response_to_exception(const HttpRequest& request);

}  // namespace depotwise::server
