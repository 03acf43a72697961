#include "depotwise/server/config/log.hpp"

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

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

std::shared_ptr<spdlog::logger> make_logger(const LogSettings& settings, const std::string& pattern) {
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<EscapedMessage>('*').set_pattern(pattern);
  auto logger =
      std::make_shared<spdlog::logger>("depotwise", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_formatter(std::move(formatter));
  logger->set_level(spdlog::level::from_str(settings.level));
  return logger;
}

/// In the JSON format, takes the members of an object in place of a message. Otherwise null.
std::shared_ptr<spdlog::logger> member_logger;

}  // namespace

void start_log(const LogSettings& settings) {
  if (settings.format == "text" || (settings.format == "auto" && isatty(STDERR_FILENO))) {
    spdlog::set_default_logger(make_logger(settings, "%Y-%m-%dT%H:%M:%S.%eZ %-7l %*"));
  } else {
    const std::string opening = R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",)";
    spdlog::set_default_logger(make_logger(settings, opening + R"("message":"%*"})"));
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
    spdlog::log(level, "{} {} {} {:.1f} ms job={} request={}", record.method, record.route, record.status,
                record.seconds * 1000, record.job.empty() ? "-" : record.job, record.id);
    return;
  }
  const auto or_null = [](std::string_view text) { return text.empty() ? "null" : json_quoted(text); };
  member_logger->log(level,
                     R"("message":"request","request_id":{},"method":{},"route":{},"status":{},)"
                     R"("seconds":{:.6f},"job":{},"owner":{},"client":{})",
                     or_null(record.id), or_null(record.method), or_null(record.route), record.status,
                     record.seconds, or_null(record.job), or_null(record.owner), or_null(record.client));
}

void log_failure(std::string_view request_id, std::string_view cause) {
  if (member_logger) {
    member_logger->error(R"("message":{},"request_id":{})", json_quoted(cause), json_quoted(request_id));
  } else {
    spdlog::error("{} request={}", cause, request_id);
  }
}

}  // namespace depotwise::server
