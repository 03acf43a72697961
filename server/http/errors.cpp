#include "depotwise/server/http/errors.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "depotwise/api/json/problem.hpp"
#include "depotwise/api/tables/finding.hpp"
#include "depotwise/server/config/log.hpp"
#include "depotwise/server/jobs/queries.hpp"
#include "depotwise/server/store/errors.hpp"

namespace depotwise::server {
namespace {

HttpResponse problem_response(const HttpRequest& request, api::Problem problem) {
  problem.request_id = request.id;
  return {problem.status, api::problem_media_type, api::to_json(problem)};
}

/// As any InputError, but each fault keeps its file, sheet, row and column.
HttpResponse table_problem(const HttpRequest& request, const api::TableError& error) {
  api::Problem problem = api::problem_of(error);
  problem.code = "invalid_tables";
  if (std::ranges::count(error.findings(), "limit_exceeded", &api::Finding::code) > 0) {
    problem.status = 413;
    problem.code = "limit_exceeded";
  }
  HttpResponse response = problem_response(request, problem);
  auto body = nlohmann::ordered_json::parse(response.body);
  body["errors"] = error.findings();
  response.body = body.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return response;
}

}  // namespace

HttpError::HttpError(int status, std::string code, const std::string& detail, NamedValues headers)
    : std::runtime_error(detail), status_(status), code_(std::move(code)), headers_(std::move(headers)) {}

HttpResponse HttpError::response(const HttpRequest& request) const {
  HttpResponse response = problem_response(request, {status_, code_, what()});
  response.headers = headers_;
  return response;
}

NamedValues retry_after(int seconds) {
  return {{"Retry-After", std::to_string(seconds)}};
}

HttpError body_too_large(std::size_t limit, bool decompressed) {
  return {413, "body_too_large",
          std::string(decompressed ? "Decompressed, the" : "The") + " body is over the limit of " +
              readable(static_cast<double>(limit)) + " bytes (limits.body_bytes)."};
}

HttpError overloaded(const std::string& detail) {
  return {503, "overloaded", detail, retry_after(2)};
}

void log_failure(const HttpRequest& request, std::string_view cause) {
  log_failure(request.id, cause, request.header("traceparent"));
}

HttpError no_room() {
  return overloaded("Too much of the server's memory is in use (limits.memory_mb).");
}

HttpError client_gone() {
  return {499, "client_gone", "The client left before it was answered."};
}

HttpResponse response_to_exception(const HttpRequest& request) {
  try {
    throw;
  } catch (const HttpError& error) {
    return error.response(request);
  } catch (const api::SyntaxError& error) {
    return problem_response(request, api::problem_of(error));
  } catch (const api::TableError& error) {
    return table_problem(request, error);
  } catch (const InputError& error) {
    return problem_response(request, api::problem_of(error));
  } catch (const VersionMismatch&) {
    return HttpError(412, "precondition_failed", "The job has changed since the ETag in If-Match.")
        .response(request);
  } catch (const StoreUnavailable& error) {
    log_failure(request, error.what());
    return HttpError(503, "store_unavailable", "The job store is down or full.", retry_after(5))
        .response(request);
  } catch (const QueryError& error) {
    log_failure(request, error.what());
    return HttpError(500, "solver_failed", error.what()).response(request);
  } catch (const std::bad_alloc&) {
    log_failure(request, "out of memory");
    return overloaded("The server is out of memory.").response(request);
  } catch (const std::exception& error) {
    log_failure(request, error.what());
    return HttpError(500, "internal_error", "The server failed. Its log has the cause.").response(request);
  }
}

}  // namespace depotwise::server
