#include "depotwise/server/http/handler_support.hpp"

#include <algorithm>

#include "depotwise/api/meter.hpp"
#include "depotwise/api/tables/files/archive.hpp"
#include "depotwise/server/http/fields.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t copies_in_reading = 3;  // Of a document on its way out of the store.

}  // namespace

HttpError no_such_job() {
  return {404, "not_found", "There is no such job."};
}

JobPtr current_job(Context& context, const HttpRequest& request, std::string_view id) {
  const JobPtr job = context.store.peek(request.owner, id);
  return job ? job : context.store.find(request.owner, id);
}

JobPtr requested_job(Context& context, const HttpRequest& request) {
  JobPtr job = current_job(context, request, request.subject);
  if (!job) throw no_such_job();
  return job;
}

std::string stored_request(Context& context, const HttpRequest& request) {
  api::charge(copies_in_reading * context.store.sizes(request.owner, request.subject).request);
  std::optional<std::string> text = context.store.request(request.owner, request.subject);
  if (!text) throw no_such_job();
  return std::move(*text);
}

std::optional<std::string> stored_result(Context& context, const Job& job) {
  if (!job.has_result) return std::nullopt;
  api::charge(copies_in_reading * context.store.sizes(job.owner, job.id).result);
  return context.store.result(job.owner, job.id);
}

api::Validation validated(const Context& context, std::string_view request) {
  const api::Refund refund;
  api::Validation validation = api::validate(request, context.settings.request_limits);
  try {
    check_labels(validation.labels);
  } catch (const InputError& error) {
    validation.errors.push_back(error.faults().front());
  }
  return validation;
}

void check_include(const HttpRequest& request) {
  choice_parameter(request, "include", {"result"});
}

std::string job_document(Context& context, const HttpRequest& request, const Job& job) {
  const auto result = request.parameter("include") ? stored_result(context, job) : std::nullopt;
  if (!result) return job.json;
  return job.json.substr(0, job.json.rfind('}')) + ",\"result\":" + *result + '}';
}

LongPoll long_poll(Context& context, const HttpRequest& request, const Job& job,
                   std::function<HttpResponse()> respond, std::function<bool(const Job&)> enough) {
  const auto seconds = std::min<std::int64_t>(preferred_wait(request), context.settings.limits.wait_seconds);
  auto ready = [&context, &request, id = job.id, enough = std::move(enough)] {
    const JobPtr now = current_job(context, request, id);
    return !now || is_final(now->state) || (enough && enough(*now));
  };
  return {job.id, std::chrono::seconds(seconds), std::move(ready), std::move(respond)};
}

Reply after_preferred_wait(Context& context, const HttpRequest& request, const Job& job,
                           std::function<HttpResponse()> respond, std::function<bool(const Job&)> enough) {
  if (preferred_wait(request) == 0) return respond();
  return long_poll(context, request, job, std::move(respond), std::move(enough));
}

std::string_view json_body(const HttpRequest& request) {
  if (media_type(request).starts_with("multipart/")) {
    throw HttpError(415, "unsupported_media_type",
                    "Send the JSON itself as the body, not in a form. Tables go to /v1/import.");
  }
  if (api::tables::ZipArchive::begins(request.body)) {
    throw HttpError(
        415, "unsupported_media_type",
        "The body is a workbook or a zip, not JSON. Tables go to /v1/import, which answers with the "
        "request to send here.");
  }
  return request.body;
}

HttpResponse download(std::string_view content_type, std::string body, const std::string& file_name) {
  return {200,
          content_type,
          std::move(body),
          {{"Content-Disposition", "attachment; filename=\"" + file_name + '"'}}};
}

}  // namespace depotwise::server
