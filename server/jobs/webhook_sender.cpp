// One thread keeps many calls in flight, so a slow receiver holds up no other.
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <map>
#include <thread>

#include "depotwise/server/config/log.hpp"
#include "depotwise/server/jobs/webhooks.hpp"
#include "depotwise/server/lazy/libcurl.hpp"
#include "depotwise/server/store/outbox.hpp"

namespace depotwise::server {
namespace {

struct WebhookFailure {
  std::string reason;
  bool is_final = false;  ///< The receiver wants no more.
  double retry_after_seconds = 0;
};

/// One POST, ready to be made.
class WebhookCall {
 public:
  WebhookCall(const WebhookSettings& settings, Delivery claimed) : delivery(std::move(claimed)) {
    const Job& job = *delivery.job;
    const std::string body = fmt::format(R"({{"type":"job.{}","timestamp":"{}","data":{}}})",
                                         name_of(job.state), rfc3339(*job.finished_at), job.json);
    const std::time_t now = std::time(nullptr);
    for (const std::string& header :
         {std::string("Content-Type: application/json"), "webhook-id: " + job.id,
          fmt::format("webhook-timestamp: {}", now),
          "webhook-signature: " + webhook_signature(settings.secret, job.id, now, body)}) {
      headers_.reset(curl_slist_append(headers_.release(), header.c_str()));
    }
    if (job.traceparent) {
      headers_.reset(curl_slist_append(headers_.release(), ("traceparent: " + *job.traceparent).c_str()));
    }
    CURL* call = handle();
    curl_easy_setopt(call, CURLOPT_URL, delivery.url.c_str());
    curl_easy_setopt(call, CURLOPT_COPYPOSTFIELDS, body.c_str());
    curl_easy_setopt(call, CURLOPT_HTTPHEADER, headers_.get());
    curl_easy_setopt(call, CURLOPT_USERAGENT, "depotwise/" DEPOTWISE_VERSION);
    curl_easy_setopt(call, CURLOPT_TIMEOUT_MS,
                     std::max<long>(in_milliseconds(settings.timeout_seconds).count(), 1));
    curl_easy_setopt(call, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(
        call, CURLOPT_WRITEFUNCTION, +[](char*, std::size_t, std::size_t size, void*) { return size; });
    // The allowed host and no other.
    curl_easy_setopt(call, CURLOPT_FOLLOWLOCATION, 0L);
    curl_easy_setopt(call, CURLOPT_PROXY, "");
  }

  [[nodiscard]] CURL* handle() const { return handle_.get(); }

  /// Nothing if the receiver took it. Its status decides, whatever became of the rest of its answer.
  [[nodiscard]] std::optional<WebhookFailure> failure(CURLcode outcome) const {
    long status = 0;
    curl_easy_getinfo(handle(), CURLINFO_RESPONSE_CODE, &status);
    if (status / 100 == 2) return std::nullopt;
    if (status < 200) return WebhookFailure{curl_easy_strerror(outcome)};
    curl_off_t retry_after = 0;
    curl_easy_getinfo(handle(), CURLINFO_RETRY_AFTER, &retry_after);
    return WebhookFailure{.reason = fmt::format("the receiver answered {}", status),
                          .is_final = status == 410,
                          .retry_after_seconds = static_cast<double>(retry_after)};
  }

  const Delivery delivery;

 private:
  std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers_{nullptr, curl_slist_free_all};
  std::unique_ptr<CURL, void (*)(CURL*)> handle_{curl_easy_init(), curl_easy_cleanup};
};

}  // namespace

struct WebhookSender::State {
  static constexpr std::size_t most_in_flight = 32;
  static constexpr double longest_pause_seconds = 3600;
  static constexpr double longest_retry_after_seconds = 86400;

  State(Store& store, WebhookSettings given)
      : outbox(store.outbox()),
        settings(std::move(given)),
        watch(outbox.watch([this] { curl_multi_wakeup(transfers.get()); })),
        thread([this](const std::stop_token& stop) { run(stop); }) {}

  void run(const std::stop_token& stop) {
    const std::stop_callback on_stop(stop, [this] { curl_multi_wakeup(transfers.get()); });
    const auto poll_period = in_milliseconds(std::clamp(settings.retry_seconds, 0.05, 1.0));
    while (!stop.stop_requested()) {
      try {
        collect_ended_calls();
        start_due_calls();
      } catch (const std::exception& error) {
        spdlog::debug("webhooks wait for the store: {}", error.what());
      }
      curl_multi_poll(transfers.get(), nullptr, 0, static_cast<int>(poll_period.count()), nullptr);
    }
    for (const auto& call : calls) curl_multi_remove_handle(transfers.get(), call.first);
  }

  void start_due_calls() {
    while (calls.size() < most_in_flight) {
      // If this process dies during the call, any node makes it again after this long.
      auto delivery = outbox.claim(in_milliseconds(2 * settings.timeout_seconds));
      if (!delivery) return;
      // The settings may have changed since the job was accepted.
      if (const auto refusal = webhook_refusal(settings, delivery->url)) {
        record(*delivery, WebhookFailure{*refusal});
        continue;
      }
      WebhookCall call(settings, std::move(*delivery));
      CURL* handle = call.handle();
      calls.emplace(handle, std::move(call));
      curl_multi_add_handle(transfers.get(), handle);
    }
  }

  void collect_ended_calls() {
    int count = 0;
    curl_multi_perform(transfers.get(), &count);
    while (const CURLMsg* ended = curl_multi_info_read(transfers.get(), &count)) {
      const auto call = calls.extract(ended->easy_handle);
      const auto failure = call.mapped().failure(ended->data.result);
      curl_multi_remove_handle(transfers.get(), call.key());
      record(call.mapped().delivery, failure);
    }
  }

  // The URL may hold a token, so it stays out of the log.
  void record(const Delivery& delivery, const std::optional<WebhookFailure>& failure) {
    const std::string& id = delivery.job->id;
    const JobLogScope logged(id, delivery.job->traceparent.value_or(""));
    if (!failure) {
      outbox.settle(delivery);
    } else if (failure->is_final || static_cast<std::size_t>(delivery.attempt) >= settings.max_attempts) {
      spdlog::error("job {}: its webhook is given up after {} attempts: {}", id, delivery.attempt,
                    failure->reason);
      outbox.settle(delivery, failure->reason);
    } else {
      const double pause = std::max(
          std::min(settings.retry_seconds * std::pow(2.0, delivery.attempt - 1), longest_pause_seconds),
          std::min(failure->retry_after_seconds, longest_retry_after_seconds));
      spdlog::warn("job {}: its webhook is tried again in {:g} s: {}", id, pause, failure->reason);
      outbox.postpone(delivery, in_milliseconds(pause), failure->reason);
    }
  }

  Outbox& outbox;
  const WebhookSettings settings;
  const std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> transfers{curl_multi_init(), curl_multi_cleanup};
  std::map<CURL*, WebhookCall> calls;
  Subscription watch;
  std::jthread thread;
};

WebhookSender::WebhookSender(Store& store, const WebhookSettings& settings) {
  check_webhook_settings(settings);
  if (settings.allowed_hosts.empty()) return;
  curl_global_init(CURL_GLOBAL_DEFAULT);
  state_ = std::make_unique<State>(store, settings);
}

WebhookSender::~WebhookSender() = default;

}  // namespace depotwise::server
