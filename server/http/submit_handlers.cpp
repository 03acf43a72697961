// The two ways to make a job.
#include <algorithm>

#include "depotwise/api/meter.hpp"
#include "depotwise/server/config/log.hpp"
#include "depotwise/server/http/fields.hpp"
#include "depotwise/server/http/handler_support.hpp"
#include "depotwise/server/jobs/webhooks.hpp"

namespace depotwise::server {
namespace {

constexpr std::size_t copies_in_storing = 3;

/// A submission with all that the request's headers and query say of it.
Submission begin_submission(const Context& context, const HttpRequest& request) {
  const Settings& settings = context.settings;
  Submission submission{.owner = request.owner, .max_queued = settings.limits.queued_jobs};
  if (context.keys.required()) submission.max_queued_for_owner = settings.limits.queued_jobs_per_key;
  submission.keep = choice_parameter(request, "keep", {"true", "false"}) == "true";
  if (const std::string_view trace = request.header("traceparent"); is_traceparent(trace))
    submission.traceparent = trace;

  if (const auto url = request.parameter("webhook_url")) {
    if (const auto refusal = webhook_refusal(settings.webhooks, *url)) {
      throw HttpError(422, "webhook_refused", "webhook_url: " + *refusal);
    }
    submission.webhook_url = *url;
  }
  if (const std::string_view key = request.header("idempotency-key"); !key.empty()) {
    if (key.size() > 255 || !std::ranges::all_of(key, [](char c) { return c >= ' ' && c <= '~'; })) {
      throw HttpError(400, "invalid_header", "Idempotency-Key must be 1 to 255 printable ASCII characters.");
    }
    submission.idempotency_key = key;
    submission.body_hash = sha256_hex(sha256_hex(request.body) + request.subject + ' ' +
                                      submission.webhook_url.value_or("") + (submission.keep ? " keep" : ""));
  }
  return submission;
}

void check_admission(const Admission& admission, const HttpLimits& limits) {
  switch (admission.outcome) {
    case Admission::Outcome::created:
    case Admission::Outcome::repeated:
      return;
    case Admission::Outcome::key_reused:
      throw HttpError(422, "idempotency_key_reused", "This Idempotency-Key was used for another request.");
    case Admission::Outcome::queue_full:
      throw HttpError(
          429, "queue_full",
          "The queue is at its limit of " + readable(limits.queued_jobs) + " (limits.queued_jobs).",
          retry_after(5));
    case Admission::Outcome::quota_exceeded:
      throw HttpError(429, "quota_exceeded",
                      "This key's queue is at its limit of " + readable(limits.queued_jobs_per_key) +
                          " (limits.queued_jobs_per_key).",
                      retry_after(5));
  }
}

HttpResponse accepted(const Admission& admission, std::string job) {
  HttpResponse response = json_response(std::move(job), 202);
  response.set("Location", "/v1/jobs/" + admission.job->id);
  if (admission.outcome == Admission::Outcome::repeated) response.set("Idempotent-Replayed", "true");
  return response;
}

Reply enqueue(Context& context, const HttpRequest& request, Submission submission) {
  check_include(request);
  api::Validation validation = validated(context, submission.request);
  throw_if_any(std::move(validation.errors));
  if (!validation.name.empty()) submission.name = std::move(validation.name);
  submission.labels = std::move(validation.labels);
  submission.memory_bytes = validation.memory_bytes;

  api::charge(copies_in_storing * submission.request.size());
  const Admission admission = context.store.submit(submission);
  check_admission(admission, context.settings.limits);
  HttpResponse stored = accepted(admission, admission.job->json);
  if (preferred_wait(request) == 0 && !request.parameter("include")) return stored;
  LongPoll poll = long_poll(context, request, *admission.job, [&context, &request, admission] {
    const JobPtr job = current_job(context, request, admission.job->id);
    return accepted(admission, job_document(context, request, job ? *job : *admission.job));
  });
  poll.fallback = std::move(stored);  // The job is stored, whatever happens now.
  return poll;
}

api::PatchFormat patch_format(const HttpRequest& request) {
  const std::string type = media_type(request);
  if (type == "application/json-patch+json") return api::PatchFormat::json_patch;
  if (type == "application/merge-patch+json") return api::PatchFormat::merge_patch;
  return api::PatchFormat::detect;
}

}  // namespace

Reply submit_job(Context& context, const HttpRequest& request) {
  Submission submission = begin_submission(context, request);
  api::charge(2 * request.body.size());
  submission.request = api::to_utf8(json_body(request));
  return enqueue(context, request, std::move(submission));
}

Reply rerun_job(Context& context, const HttpRequest& request) {
  const Settings& settings = context.settings;
  Submission submission = begin_submission(context, request);
  const JobPtr parent = requested_job(context, request);
  submission.parent = parent->id;
  const std::string original = stored_request(context, request);
  const auto result = stored_result(context, *parent);
  submission.request = api::rerun_request(original, json_body(request), patch_format(request),
                                          result.value_or(""), settings.request_limits, parent->labels);
  api::charge(submission.request.size());
  if (submission.request.size() > settings.limits.body_bytes)
    throw body_too_large(settings.limits.body_bytes);
  return enqueue(context, request, std::move(submission));
}

}  // namespace depotwise::server
