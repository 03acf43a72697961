// Any bytes that a client might send, through the parser, the route table and the handlers to a real store.
#include <spdlog/spdlog.h>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <nlohmann/json.hpp>

#include "depotwise/server/http/errors.hpp"
#include "depotwise/server/http/service.hpp"
#include "depotwise/server/http/wire.hpp"

namespace {

using namespace depotwise::server;

void require(bool condition, const char* promise) {
  if (condition) return;
  std::cerr << "Broken: " << promise << '\n';
  std::abort();
}

struct ScratchFolder {
  std::string path = std::filesystem::temp_directory_path() / "depotwise-fuzz-XXXXXX";
  ScratchFolder() { require(mkdtemp(path.data()) != nullptr, "a scratch folder can be made"); }
  ~ScratchFolder() { std::filesystem::remove_all(path); }
};

Settings tight_settings(bool with_keys) {
  Settings settings;
  if (with_keys) settings.access.keys = {{"fuzz", sha256_hex("key")}};
  settings.access.cors_origins = {"http://app.test"};
  settings.webhooks = {.allowed_hosts = {"127.0.0.1:9"}, .secret = "secret"};
  settings.limits = {.body_bytes = 2'048, .header_bytes = 1'024, .queued_jobs = 4};
  settings.import_limits.max_bytes = 1 << 16;
  return settings;
}

/// A server with keys and one without. They have no workers and send no webhooks.
struct Servers {
  ScratchFolder folder;
  std::unique_ptr<Store> store = open_store({folder.path + "/jobs.db"});
  Settings open_settings = tight_settings(false);
  Settings keyed_settings = tight_settings(true);
  MemoryBudget budget{open_settings};
  Service open{open_settings, *store, budget, [] { return WorkerStats(); }};
  Service keyed{keyed_settings, *store, budget, [] { return WorkerStats(); }};
};

struct Parsed {
  HttpRequest request;
  bool complete = false;
  int refusal = 0;
  std::size_t used = 0;
};

/// Parses the first request, as if the bytes arrived `step` at a time.
Parsed parse_in_steps(std::string_view bytes, std::size_t step, const HttpLimits& limits) {
  Parsed parsed;
  RequestParser parser(parsed.request, limits);
  bool has_head = false;
  try {
    for (std::size_t arrived = 0; arrived < bytes.size() && !parsed.complete;) {
      arrived = std::min(arrived + step, bytes.size());
      std::string_view input = bytes.substr(parsed.used, arrived - parsed.used);
      has_head = has_head || parser.parse_head(input);
      parsed.complete = has_head && parser.parse_body(input);
      parsed.used = arrived - input.size();
    }
  } catch (const HttpError& error) {
    parsed.refusal = error.status();
  }
  return parsed;
}

HttpResponse answer(Service& service, HttpRequest& request) {
  if (auto response = service.admit(request)) return *response;
  if (auto response = service.answer_at_once(request)) return *response;
  if (request.route->handler == get_scenarios) return {};  // It would start this program as a solver.
  const Reply reply = service.handle(request);
  if (const auto* poll = std::get_if<LongPoll>(&reply)) return Service::complete(request, *poll);
  if (const auto* stream = std::get_if<EventStream>(&reply))
    return {200, "text/event-stream", stream->next().text};
  return std::get<HttpResponse>(reply);
}

void serve_and_check(Service& service, HttpRequest request) {
  service.identify(request);
  HttpResponse response = answer(service, request);
  service.finish(request, response);

  require(response.status < 500, "no request makes the server fail");
  if (response.status >= 400) {
    const auto problem = nlohmann::json::parse(response.body);
    require(problem.at("status") == response.status && problem.contains("code"),
            "an error is a problem document");
  } else if (!service.context().settings.access.keys.empty() && request.path().starts_with("/v1")) {
    require(request.owner == "fuzz" || request.method == "OPTIONS", "the API needs a key");
  }
  for (const auto& header : response.headers) {
    require(header.second.find_first_of(std::string_view("\r\n\0", 3)) == std::string::npos,
            "no text breaks out of a header");
  }
  require(response_head(response, Framing::length, true).ends_with("\r\n\r\n"), "a head ends");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  spdlog::set_level(spdlog::level::err);
  static Servers servers;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const HttpLimits& limits = servers.open_settings.limits;

  const Parsed whole = parse_in_steps(bytes, size, limits);
  const Parsed pieces = parse_in_steps(bytes, 1 + size % 7, limits);
  // An overlong chunk header is refused only if the server has to hold on to it.
  if (pieces.refusal != 431) require(whole.complete == pieces.complete, "a request ends however it arrives");
  if (!whole.complete || !pieces.complete) return 0;
  require(whole.used == pieces.used && whole.request.headers == pieces.request.headers &&
              whole.request.body == pieces.request.body,
          "a request reads the same however it arrives");
  require(whole.request.body.size() <= limits.body_bytes, "a body is within its limit");

  serve_and_check(servers.open, whole.request);
  serve_and_check(servers.keyed, whole.request);
  return 0;
}
