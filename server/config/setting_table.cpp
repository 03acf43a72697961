#include "depotwise/server/config/setting_table.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

double number_for(const Setting& setting, std::string_view text, bool whole) {
  double value = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  const bool in_range = value >= setting.least && value <= setting.most;
  if (error != std::errc() || end != last || !in_range || (whole && value != std::floor(value))) {
    throw std::invalid_argument(std::string(whole ? "must be a whole number" : "must be a number") +
                                " from " + readable(setting.least) + " to " + readable(setting.most));
  }
  return value;
}

bool truth_of(std::string_view text) {
  const std::string word = lowered(text);
  if (word == "true" || word == "1") return true;
  if (word == "false" || word == "0") return false;
  throw std::invalid_argument("must be true or false");
}

}  // namespace

bool Setting::is_list() const {
  return std::holds_alternative<std::vector<std::string>*>(place) ||
         std::holds_alternative<std::vector<ApiKey>*>(place);
}

std::string Setting::variable() const {
  std::string variable = "DEPOTWISE_";
  for (const unsigned char c : name) variable += c == '.' ? '_' : static_cast<char>(std::toupper(c));
  return variable;
}

void Setting::assign(std::string_view text) const {
  if (const auto* words = std::get_if<std::string*>(&place)) {
    if (!choices.empty() && std::ranges::find(choices, text) == choices.end()) {
      throw std::invalid_argument("must be one of " + joined(choices));
    }
    **words = text;
  } else if (const auto* truth = std::get_if<bool*>(&place)) {
    **truth = truth_of(text);
  } else if (const auto* count = std::get_if<std::size_t*>(&place)) {
    **count = static_cast<std::size_t>(number_for(*this, text, true));
  } else if (const auto* amount = std::get_if<double*>(&place)) {
    **amount = number_for(*this, text, false);
  } else {
    const std::vector<std::string_view> items = split(text, ',');
    assign_list({items.begin(), items.end()});
  }
}

void Setting::assign_list(const std::vector<std::string>& items) const {
  if (const auto* list = std::get_if<std::vector<std::string>*>(&place)) {
    **list = items;
  } else if (const auto* keys = std::get_if<std::vector<ApiKey>*>(&place)) {
    (*keys)->clear();
    for (const std::string& item : items) (*keys)->push_back(parse_api_key_entry(item));
  } else {
    throw std::invalid_argument("must be one value, not a list");
  }
}

std::vector<Setting> setting_table(Settings& settings) {
  constexpr double moment = 0.01;
  constexpr double year = 365 * 86'400;
  return {
      {"host", &settings.host},
      {"port", &settings.port, 0, 65'535},
      {"store", &settings.store.location},
      {.name = "role", .place = &settings.role, .choices = {"all", "api", "worker"}},
      {"workers", &settings.jobs.workers, 0, 1'024},

      {"access.keys", &settings.access.keys},
      {"access.allow_anonymous", &settings.access.allow_anonymous},
      {"access.allowed_hosts", &settings.access.allowed_hosts},
      {"access.cors_origins", &settings.access.cors_origins},
      {"access.public_metrics", &settings.access.public_metrics},

      {"tls.certificate", &settings.tls.certificate},
      {"tls.private_key", &settings.tls.private_key},

      {"limits.body_bytes", &settings.limits.body_bytes, 1, 1e9},
      {"limits.buffered_bytes", &settings.limits.buffered_bytes, 1},
      {"limits.memory_mb", &settings.limits.memory_mb, 0, 1e9},
      {"limits.header_bytes", &settings.limits.header_bytes, 512, 1 << 20},
      {"limits.connections", &settings.limits.connections, 2, 1e6},
      {"limits.idle_seconds", &settings.limits.idle_seconds, moment, year},
      {"limits.transfer_seconds", &settings.limits.transfer_seconds, moment, year},
      {"limits.wait_seconds", &settings.limits.wait_seconds, 0, year},
      {"limits.queued_jobs", &settings.limits.queued_jobs, 1},
      {"limits.queued_jobs_per_key", &settings.limits.queued_jobs_per_key, 1},
      {"limits.running_jobs_per_key", &settings.jobs.running_jobs_per_key, 0, 1e6},
      {"limits.nesting", &settings.request_limits.nesting, 8, 1'000},
      {"limits.nodes", &settings.request_limits.nodes, 1, 1e9},
      {"limits.lanes", &settings.request_limits.lanes, 1, 1e9},
      {"limits.scenarios", &settings.request_limits.scenarios, 1, 1e9},
      {"limits.population", &settings.request_limits.population, 1, 1e9},
      {"limits.searches", &settings.request_limits.searches, 1, 1e9},
      {"limits.import_bytes", &settings.import_limits.max_bytes, 1},
      {"limits.import_cells", &settings.import_limits.max_cells, 1},

      {"jobs.threads", &settings.jobs.threads, 0, 1'024},
      {"jobs.memory_limit_mb", &settings.jobs.memory_limit_mb, 1, 1e9},
      {"jobs.time_limit_seconds", &settings.jobs.time_limit_seconds, moment, year},
      {"jobs.max_attempts", &settings.jobs.max_attempts, 1, 1e6},
      {"jobs.max_interruptions", &settings.jobs.max_interruptions, 1, 1e6},
      {"jobs.lease_seconds", &settings.jobs.lease_seconds, moment, year},
      {"jobs.drain_seconds", &settings.jobs.drain_seconds, 0, year},
      {"jobs.stop_grace_seconds", &settings.jobs.stop_grace_seconds, moment, year},
      {"jobs.retention_days", &settings.jobs.retention_days, 0, 36'500},
      {"jobs.launcher", &settings.jobs.launcher},
      {"jobs.launcher_min_size", &settings.jobs.launcher_min_size, 0, 1e15},

      {"webhooks.allowed_hosts", &settings.webhooks.allowed_hosts},
      {"webhooks.secret", &settings.webhooks.secret},
      {"webhooks.max_attempts", &settings.webhooks.max_attempts, 1, 1e6},
      {"webhooks.retry_seconds", &settings.webhooks.retry_seconds, moment, year},
      {"webhooks.timeout_seconds", &settings.webhooks.timeout_seconds, moment, 3'600},

      {"postgresql.connections", &settings.store.connections, 1, 1'024},
      {"postgresql.timeout_seconds", &settings.store.timeout_seconds, moment, 3'600},

      {.name = "log.level", .place = &settings.log.level, .choices = {"debug", "info", "warning", "error"}},
      {.name = "log.format", .place = &settings.log.format, .choices = {"auto", "json", "text"}},
  };
}

}  // namespace depotwise::server
