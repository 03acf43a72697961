// The server's log, on standard error: one line for each event, whatever its text holds.
#pragma once

#include <string>
#include <string_view>

#include "depotwise/server/config/settings.hpp"

namespace depotwise::server {

/// Sets up spdlog's default logger. Call it before any other thread starts.
void start_log(const LogSettings& settings);

/// What the log keeps of a request. Headers, queries and unknown paths may hold secrets, so they stay out.
struct RequestRecord {
  std::string_view id;
  std::string_view method;
  std::string_view route;
  std::string_view job;
  std::string_view owner;
  std::string_view client;
  int status = 0;
  double seconds = 0;
  std::string_view traceparent;  ///< As it came. It is logged only if it is valid.
};

void log_request(const RequestRecord& record);

/// A failure whose details the client is not shown.
void log_failure(std::string_view request_id, std::string_view cause, std::string_view traceparent = {});

/// Whether a header's value is one that https://www.w3.org/TR/trace-context defines.
bool is_traceparent(std::string_view header);

/// While it lives, every line that its thread logs has the job and its trace as fields.
class JobLogScope {
 public:
  JobLogScope(std::string_view job, std::string_view traceparent);
  JobLogScope(const JobLogScope&) = delete;
  JobLogScope& operator=(const JobLogScope&) = delete;
  ~JobLogScope();

 private:
  std::string outer_fields_;
};

}  // namespace depotwise::server
