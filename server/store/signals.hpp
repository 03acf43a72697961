// Wakes those in this process who wait for something in the store. A signal is a hint, never the news itself:
// whoever gets one reads the store.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

namespace depotwise::server {

namespace topic {

inline constexpr std::string_view job_prefix = "job/";
inline constexpr std::string_view tasks = "tasks";        ///< A task may be waiting.
inline constexpr std::string_view webhooks = "webhooks";  ///< A webhook may be due.

/// The job has changed or gone.
inline std::string job(std::string_view id) {
  return std::string(job_prefix).append(id);
}

/// Whoever works on the job should ask whether to go on.
inline std::string stop(std::string_view id) {
  return std::string("stop/").append(id);
}

}  // namespace topic

class Signals {
 public:
  /// The callback runs under a lock, until the last copy of the handle is gone.
  std::shared_ptr<void> subscribe(std::string_view topic, std::function<void()> callback);

  void raise(std::string_view topic);
  void raise_all();

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::function<void()>, std::less<>> callbacks_;
};

}  // namespace depotwise::server
