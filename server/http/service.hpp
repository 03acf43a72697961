// The API apart from its transport. A request passes through `admit`, then `answer_at_once` or `handle`, then
// `finish`. Only `handle` and `complete` may wait, and they run off the event loop; the rest run on it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "depotwise/server/http/routes.hpp"

namespace depotwise::server {

class Service {
 public:
  /// The settings, the store and the budget must outlive the service.
  Service(const Settings& settings, Store& store, MemoryBudget& memory,
          std::function<WorkerStats()> worker_stats);

  Context& context() { return context_; }

  /// Gives the request its id.
  void identify(HttpRequest& request);

  /// Routes and authorises a request from its head alone. A response means that its body is not wanted.
  std::optional<HttpResponse> admit(HttpRequest& request);

  std::optional<HttpResponse> answer_at_once(const HttpRequest& request);

  /// Runs the request's handler. If that is stopped at a charge, this may be called again.
  Reply handle(HttpRequest& request);

  /// The response that a long poll ends in.
  static HttpResponse complete(const HttpRequest& request, const LongPoll& poll);

  /// Adds the headers that every response has, and records the exchange in the log and the metrics.
  void finish(const HttpRequest& request, HttpResponse& response);

 private:
  std::optional<HttpResponse> route(HttpRequest& request) const;

  Context context_;
  std::string id_prefix_;
  std::uint64_t requests_ = 0;
};

}  // namespace depotwise::server
