// Listing, following and stopping jobs.
#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handler_support.hpp"

namespace depotwise::server {
namespace {

HttpResponse polled_job(Context& context, const HttpRequest& request, const Job& job) {
  std::string etag = etag_of(job);
  HttpResponse response =
      client_has(request, etag) ? HttpResponse{304} : json_response(job_document(context, request, job));
  response.set("ETag", std::move(etag));
  return response;
}

/// What a client that has `seen` one version of a job has yet to hear.
EventStream::Events events_since(std::int64_t& seen, const std::string& id, const JobPtr& job) {
  if (!job) return {"event: deleted\ndata: {\"id\":" + json_quoted(id) + "}\n\n", true};
  if (job->version == seen) return {};
  seen = job->version;
  const bool last = is_final(job->state);
  return {"id: " + std::to_string(seen) + "\nevent: " + (last ? "done" : "progress") +
              "\ndata: " + job->json + "\n\n",
          last};
}

}  // namespace

Reply list_jobs(Context& context, const HttpRequest& request) {
  JobQuery query{.owner = request.owner};
  if (const auto state =
          choice_parameter(request, "state", {"queued", "running", "succeeded", "failed", "cancelled"})) {
    query.state = job_state_named(*state);
  }
  query.limit = number_parameter(request, "limit", 1, 1'000).value_or(query.limit);
  if (const auto cursor = request.parameter("cursor")) {
    query.cursor = whole_number(*cursor);
    if (!query.cursor) throw invalid_parameter("cursor", "must be a page's next_cursor");
  }

  const JobPage page = context.store.list(query);
  std::string jobs;
  for (const JobPtr& job : page.jobs) jobs.append(jobs.empty() ? "" : ",").append(job->json);
  const std::string next = page.next_cursor ? json_quoted(std::to_string(*page.next_cursor)) : "null";
  return json_response("{\"jobs\":[" + jobs + "],\"next_cursor\":" + next + "}");
}

std::optional<HttpResponse> peek_job(Context& context, const HttpRequest& request) {
  if (preferred_wait(request) > 0 || request.parameter("include")) return std::nullopt;
  const JobPtr job = context.store.peek(request.owner, request.subject);
  if (!job) return std::nullopt;
  return polled_job(context, request, *job);
}

Reply get_job(Context& context, const HttpRequest& request) {
  check_include(request);
  const auto changed = [&request](const Job& job) {
    return !request.header("if-none-match").empty() && !client_has(request, etag_of(job));
  };
  const JobPtr job = requested_job(context, request);
  if (preferred_wait(request) == 0) return polled_job(context, request, *job);
  return after_preferred_wait(
      context, request, *job, [&] { return polled_job(context, request, *requested_job(context, request)); },
      changed);
}

Reply follow_job(Context& context, const HttpRequest& request) {
  const JobPtr job = requested_job(context, request);
  std::int64_t seen = whole_number(request.header("last-event-id")).value_or(0);
  if (is_final(job->state) && job->version == seen) return HttpResponse{204};
  return EventStream{job->id, [&context, &request, seen]() mutable {
                       return events_since(seen, request.subject,
                                           current_job(context, request, request.subject));
                     }};
}

Reply cancel_job(Context& context, const HttpRequest& request) {
  const JobPtr job = context.store.cancel(request.owner, request.subject);
  if (!job) throw no_such_job();
  return after_preferred_wait(context, request, *job, [&context, &request, job] {
    const JobPtr now = preferred_wait(request) > 0 ? requested_job(context, request) : job;
    return json_response(now->json, is_final(now->state) ? 200 : 202);
  });
}

Reply delete_job(Context& context, const HttpRequest& request) {
  if (!context.store.remove(request.owner, request.subject)) throw no_such_job();
  return HttpResponse{204};
}

}  // namespace depotwise::server
