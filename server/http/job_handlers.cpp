// Listing, following, changing and stopping jobs.
#include "depotwise/server/config/text.hpp"
#include "depotwise/server/http/conditions.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handler_support.hpp"
#include "depotwise/server/http/job_filters.hpp"

namespace depotwise::server {
namespace {

HttpResponse polled_job(Context& context, const HttpRequest& request, const Job& job) {
  return unless_held(request, etag_of(job),
                     [&] { return json_response(job_document(context, request, job)); });
}

std::optional<std::int64_t> version_to_change(Context& context, const HttpRequest& request) {
  if (request.header("if-match").empty()) return std::nullopt;
  return required_version(request, *requested_job(context, request));
}

/// What a client that has `seen` one version of a job has yet to hear.
EventStream::Events events_since(std::int64_t& seen, const std::string& id, const JobPtr& job) {
  if (!job) return {"event: deleted\ndata: {\"id\":" + json_quoted(id) + ",\"state\":\"deleted\"}\n\n", true};
  if (job->version == seen) return {};
  seen = job->version;
  const bool last = is_final(job->state);
  return {"id: " + std::to_string(seen) + "\nevent: " + (last ? "done" : "progress") +
              "\ndata: " + job->json + "\n\n",
          last};
}

}  // namespace

Reply list_jobs(Context& context, const HttpRequest& request) {
  const JobPage page = context.store.list(job_query(request));
  std::string jobs;
  for (const JobPtr& job : page.jobs) jobs.append(jobs.empty() ? "" : ",").append(job->json);
  const std::string next = page.next_cursor ? json_quoted(std::to_string(*page.next_cursor)) : "null";
  return json_response("{\"jobs\":[" + jobs + "],\"next_cursor\":" + next + "}");
}

std::optional<HttpResponse> peek_job(Context& context, const HttpRequest& request) {
  if (preferred_wait(request) > 0 || request.parameter("include")) return std::nullopt;
  const JobPtr job = context.store.peek(request.owner, request.subject);
  if (!job || job->json.size() > MemoryBudget::free_bytes) return std::nullopt;
  return polled_job(context, request, *job);
}

Reply get_job(Context& context, const HttpRequest& request) {
  check_include(request);
  const auto changed = [&request](const Job& job) {
    return !request.header("if-none-match").empty() && !held_tag(request, etag_of(job));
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

Reply update_job(Context& context, const HttpRequest& request) {
  const JobChanges changes = job_changes(json_body(request));
  const JobPtr job =
      context.store.update(request.owner, request.subject, changes, version_to_change(context, request));
  if (!job) throw no_such_job();
  return json_response(job->json).set("ETag", etag_of(*job));
}

Reply delete_job(Context& context, const HttpRequest& request) {
  if (!context.store.remove(request.owner, request.subject, version_to_change(context, request)))
    throw no_such_job();
  return HttpResponse{204};
}

}  // namespace depotwise::server
