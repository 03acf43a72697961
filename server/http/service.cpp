#include "depotwise/server/http/service.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <random>

#include "depotwise/api/meter.hpp"
#include "depotwise/api/tables/export.hpp"
#include "depotwise/server/config/log.hpp"
#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/access.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/gzip.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t least_bytes_to_compress = 1'400;  // Less fits in one packet as it is.

bool is_usable_request_id(std::string_view id) {
  const auto usable = [](unsigned char c) {
    return std::isalnum(c) ||
           std::string_view("-_.:/+=@").find(static_cast<char>(c)) != std::string_view::npos;
  };
  return !id.empty() && id.size() <= 128 && std::ranges::all_of(id, usable);
}

bool is_served(const Route& route, const Settings& settings) {
  return settings.serves_api() || route.audience == Audience::prober || route.audience == Audience::monitor;
}

bool declares_gzip(const HttpRequest& request) {
  const std::string_view coding = request.header("content-encoding");
  return equal_ignoring_case(coding, "gzip") || equal_ignoring_case(coding, "x-gzip");
}

void check_content_coding(const HttpRequest& request) {
  const std::string_view coding = request.header("content-encoding");
  if (coding.empty() || equal_ignoring_case(coding, "identity") || declares_gzip(request)) return;
  throw HttpError(415, "unsupported_encoding", "Content-Encoding can only be gzip.",
                  {{"Accept-Encoding", "gzip"}});
}

/// Makes sure of room for a response that its client may be slow to take, and compresses it if that is
/// wanted.
void prepare_for(const HttpRequest& request, HttpResponse& response) {
  if (response.body.size() > MemoryBudget::free_bytes) api::charge(response.body.size());
  if (response.body.size() < least_bytes_to_compress || response.content_type == api::workbook_media_type ||
      !response.header("Content-Encoding").empty()) {
    return;
  }
  response.set("Vary", "Accept-Encoding");
  if (!accepts_gzip(request)) return;
  gzip(response);
  if (const std::string_view etag = response.header("ETag"); etag.starts_with('"')) {
    response.set("ETag", "W/" + std::string(etag));
  }
}

// Only fixed words become labels of the log and the metrics, so that clients cannot multiply the series.
std::string_view method_label(const HttpRequest& request) {
  static constexpr std::array<std::string_view, 7> methods = {"GET",     "POST", "DELETE", "HEAD",
                                                              "OPTIONS", "PUT",  "PATCH"};
  const auto* found = std::ranges::find(methods, std::string_view(request.method));
  return found != methods.end() ? *found : "other";
}

/// A preflight, or a request that was refused for its head, has no route, but its path may be that of one.
std::string_view route_label(const HttpRequest& request) {
  if (request.route) return request.route->pattern;
  for (const Route& route : routes()) {
    if (match_path(route.pattern, request.path())) return route.pattern;
  }
  return "other";
}

/// The job that an exchange was about, once the store has vouched for its id.
std::string_view job_of(const HttpRequest& request, const HttpResponse& response) {
  const std::string_view location = response.header("Location");
  if (!location.empty()) return location.substr(location.rfind('/') + 1);
  const bool found = response.status < 400 || response.status == 409;
  return found && request.path().starts_with("/v1/jobs/") ? std::string_view(request.subject) : "";
}

bool is_from_event_source(const HttpRequest& request) {
  return request.path().ends_with("/events") && request.header("accept") == event_stream_media_type;
}

/// Any status but 200 ends an `EventSource` for good, while a stream that ends makes it connect again.
HttpResponse invitation_to_return() {
  return {200, event_stream_media_type, ": The server is unavailable for now.\nretry: 2000\n\n"};
}

}  // namespace

Service::Service(const Settings& settings, Store& store, MemoryBudget& memory,
                 std::function<WorkerStats()> worker_stats)
    : context_{settings, store, memory, std::move(worker_stats)} {
  std::random_device entropy;
  id_prefix_ = sha256_hex(std::to_string(entropy()) + std::to_string(entropy())).substr(0, 10) + '-';
}

void Service::identify(HttpRequest& request) {
  if (!request.id.empty()) return;  // A request whose body is refused keeps its id and its time of arrival.
  request.arrival = std::chrono::steady_clock::now();
  const std::string_view given = request.header("x-request-id");
  request.id = is_usable_request_id(given) ? std::string(given) : id_prefix_ + std::to_string(++requests_);
}

std::optional<HttpResponse> Service::route(HttpRequest& request) const {
  const std::string_view method = request.method == "HEAD" ? "GET" : std::string_view(request.method);
  const std::string_view path = request.path();
  std::string allowed;
  for (const Route& route : routes()) {
    const auto subject = is_served(route, context_.settings) ? match_path(route.pattern, path) : std::nullopt;
    if (!subject) continue;
    if (route.method == method) {
      request.route = &route;
      request.subject = *subject;
      return std::nullopt;
    }
    allowed.append(route.method).append(route.method == "GET" ? ", HEAD, " : ", ");
  }
  if (allowed.empty()) {
    throw HttpError(404, "not_found",
                    context_.settings.serves_api()
                        ? "There is no such route. /docs lists them."
                        : "This node is a worker: it serves only probes and metrics.");
  }
  allowed += "OPTIONS";
  if (method == "OPTIONS") return HttpResponse{204}.set("Allow", allowed);
  throw HttpError(405, "method_not_allowed", "This route takes " + allowed + ".", {{"Allow", allowed}});
}

std::optional<HttpResponse> Service::admit(HttpRequest& request) try {
  const AccessSettings& access = context_.settings.access;
  if (context_.settings.serves_api() && !context_.keys.required()) check_host_and_origin(access, request);
  if (auto response = route(request)) return response;

  const Audience audience = request.route->audience;
  if (audience == Audience::client || (audience == Audience::monitor && !access.public_metrics)) {
    request.owner = authenticate(context_.keys, request);
  }
  if (audience == Audience::client) request.query = parse_query(request.target, request.route->parameters);
  check_content_coding(request);
  return std::nullopt;
} catch (const std::exception&) {
  return response_to_exception(request);
}

std::optional<HttpResponse> Service::answer_at_once(const HttpRequest& request) try {
  const Route& route = *request.route;
  if (route.effort == Effort::instant) return std::get<HttpResponse>(route.handler(context_, request));
  return route.shortcut ? route.shortcut(context_, request) : std::nullopt;
} catch (const std::exception&) {
  return response_to_exception(request);
}

Reply Service::handle(HttpRequest& request) try {
  if (!request.body.empty() && !request.decompressed &&
      (declares_gzip(request) || looks_gzipped(request.body))) {
    request.body = gunzip(request.body, context_.settings.limits.body_bytes);
    request.decompressed = true;
    api::charge(request.body.size());
  }
  Reply reply = request.route->handler(context_, request);
  if (auto* response = std::get_if<HttpResponse>(&reply)) prepare_for(request, *response);
  return reply;
} catch (const std::exception&) {
  return response_to_exception(request);
}

HttpResponse Service::complete(const HttpRequest& request, const LongPoll& poll) try {
  HttpResponse response = poll.respond();
  prepare_for(request, response);
  return response;
} catch (const std::exception&) {
  return response_to_exception(request);
}

void Service::finish(const HttpRequest& request, HttpResponse& response) {
  const std::string_view method = method_label(request);
  const std::string_view pattern = route_label(request);
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - request.arrival).count();
  context_.metrics.count_request(method, pattern, response.status, seconds);
  log_request({request.id, method, pattern, job_of(request, response), request.owner, request.client,
               response.status, seconds, request.header("traceparent")});

  if (response.status == 503 && is_from_event_source(request)) response = invitation_to_return();
  add_cors_headers(context_.settings.access, request, response);
  response.set("X-Request-Id", request.id);
}

}  // namespace depotwise::server
