#include "depotwise/server/config/log.hpp"

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

/// The pattern flag for a message escaped as in a JSON string, which also makes it safe for a terminal.
class EscapedMessage : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& message, const std::tm&, spdlog::memory_buf_t& line) override {
    const std::string quoted = json_quoted({message.payload.data(), message.payload.size()});
    line.append(quoted.data() + 1, quoted.data() + quoted.size() - 1);
  }

  [[nodiscard]] std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<EscapedMessage>();
  }
};

/// Those of the thread's JobLogScope, ready to follow a message.
thread_local std::string scope_fields;

/// The pattern flag for them.
class ScopeFields : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg&, const std::tm&, spdlog::memory_buf_t& line) override {
    line.append(scope_fields.data(), scope_fields.data() + scope_fields.size());
  }

  [[nodiscard]] std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<ScopeFields>();
  }
};

std::shared_ptr<spdlog::logger> make_logger(const LogSettings& settings, const std::string& pattern) {
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<EscapedMessage>('*').add_flag<ScopeFields>('~').set_pattern(pattern);
  auto logger =
      std::make_shared<spdlog::logger>("depotwise", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_formatter(std::move(formatter));
  logger->set_level(spdlog::level::from_str(settings.level));
  return logger;
}

/// In the JSON format, takes the members of an object in place of a message. Otherwise null.
std::shared_ptr<spdlog::logger> member_logger;

/// For a value that needs no escaping.
std::string log_field(std::string_view name, std::string_view value) {
  return member_logger ? fmt::format(R"(,"{}":"{}")", name, value) : fmt::format(" {}={}", name, value);
}

// A traceparent is version-trace-parent-flags, in hexadecimal.
constexpr std::string_view traceparent_shape = "xx-xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx-xxxxxxxxxxxxxxxx-xx";

std::string_view trace_id_of(std::string_view traceparent) {
  return traceparent.substr(3, 32);
}

std::string trace_fields(std::string_view traceparent) {
  if (!is_traceparent(traceparent)) return {};
  return log_field("traceparent", traceparent.substr(0, traceparent_shape.size())) +
         log_field("trace_id", trace_id_of(traceparent));
}

}  // namespace

void start_log(const LogSettings& settings) {
  if (settings.format == "text" || (settings.format == "auto" && isatty(STDERR_FILENO))) {
    spdlog::set_default_logger(make_logger(settings, "%Y-%m-%dT%H:%M:%S.%eZ %-7l %*%~"));
  } else {
    const std::string opening = R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",)";
    spdlog::set_default_logger(make_logger(settings, opening + R"("message":"%*"%~})"));
    member_logger = make_logger(settings, opening + "%v}");
  }
}

void log_request(const RequestRecord& record) {
  const bool routine = record.status < 400 && (record.method == "GET" || record.method == "HEAD");
  const auto level = record.status >= 500 ? spdlog::level::warn
                     : routine            ? spdlog::level::debug
                                          : spdlog::level::info;
  if (!spdlog::should_log(level)) return;
  if (!member_logger) {
    spdlog::log(level, "{} {} {} {:.1f} ms job={} request={}{}", record.method, record.route, record.status,
                record.seconds * 1000, record.job.empty() ? "-" : record.job, record.id,
                trace_fields(record.traceparent));
    return;
  }
  const auto or_null = [](std::string_view text) { return text.empty() ? "null" : json_quoted(text); };
  member_logger->log(level,
                     R"("message":"request","request_id":{},"method":{},"route":{},"status":{},)"
                     R"("seconds":{:.6f},"job":{},"owner":{},"client":{}{})",
                     or_null(record.id), or_null(record.method), or_null(record.route), record.status,
                     record.seconds, or_null(record.job), or_null(record.owner), or_null(record.client),
                     trace_fields(record.traceparent));
}

void log_failure(std::string_view request_id, std::string_view cause, std::string_view traceparent) {
  if (member_logger) {
    member_logger->error(R"("message":{},"request_id":{}{})", json_quoted(cause), json_quoted(request_id),
                         trace_fields(traceparent));
  } else {
    spdlog::error("{} request={}{}", cause, request_id, trace_fields(traceparent));
  }
}

bool is_traceparent(std::string_view header) {
  const std::size_t size = traceparent_shape.size();
  const auto fits = [](char given, char wanted) {
    return wanted == '-' ? given == '-' : (given >= '0' && given <= '9') || (given >= 'a' && given <= 'f');
  };
  const auto is_zero = [](std::string_view id) { return id.find_first_not_of('0') == id.npos; };
  if (!std::ranges::equal(header.substr(0, size), traceparent_shape, fits)) return false;
  // A later version may add fields, which are ignored.
  const bool ends_well =
      header.size() == size || (!header.starts_with("00") && header[size] == '-' &&
                                std::ranges::all_of(header, [](char c) { return c > ' ' && c <= '~'; }));
  return ends_well && !header.starts_with("ff") && !is_zero(trace_id_of(header)) &&
         !is_zero(header.substr(36, 16));
}

JobLogScope::JobLogScope(std::string_view job, std::string_view traceparent)
    : outer_fields_(std::exchange(scope_fields, log_field("job", job) + trace_fields(traceparent))) {}

JobLogScope::~JobLogScope() {
  scope_fields = std::move(outer_fields_);
}

}  // namespace depotwise::server
