// What several handlers share.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "depotwise/api/run.hpp"
#include "depotwise/server/http/errors.hpp"
#include "depotwise/server/http/handlers.hpp"

namespace depotwise::server {

HttpError no_such_job();

/// The job as it is now, or null if the request's key has none of that id.
JobPtr current_job(Context& context, const HttpRequest& request, std::string_view id);

/// The job in the request's path, and its stored request. Each throws a 404.
JobPtr requested_job(Context& context, const HttpRequest& request);
std::string stored_request(Context& context, const HttpRequest& request);

/// Nothing if the job has none.
std::optional<std::string> stored_result(Context& context, const Job& job);

/// As api::validate, with the service's own rules for labels.
api::Validation validated(const Context& context, std::string_view request);

/// Throws a 400 for an `include` other than `result`.
void check_include(const HttpRequest& request);

/// The job's JSON, with its result inside if it has one and the request has `include`.
std::string job_document(Context& context, const HttpRequest& request, const Job& job);

/// Responds when the job has ended or gone, when `enough` says so, or after the time in any `Prefer: wait`.
LongPoll long_poll(Context& context, const HttpRequest& request, const Job& job,
                   std::function<HttpResponse()> respond, std::function<bool(const Job&)> enough = nullptr);

/// The same, but with no second step if there is nothing to wait for.
Reply after_preferred_wait(Context& context, const HttpRequest& request, const Job& job,
                           std::function<HttpResponse()> respond,
                           std::function<bool(const Job&)> enough = nullptr);

/// The body of a route that takes JSON. Any `Content-Type` will do, as curl's default is not JSON's, but for
/// that of a form. Throws a 415 for that, and for a workbook or zip.
std::string_view json_body(const HttpRequest& request);

HttpResponse download(std::string_view content_type, std::string body, const std::string& file_name);

}  // namespace depotwise::server
