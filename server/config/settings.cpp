#include "depotwise/server/config/settings.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "depotwise/api/json/nearest.hpp"
#include "depotwise/server/config/setting_table.hpp"
#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

using SettingTable = std::vector<Setting>;

/// Runs an assignment, adding the setting's name and the value's origin to any fault in it.
void assign_from(const std::string& origin, const Setting& setting, const std::function<void()>& assignment) {
  try {
    assignment();
  } catch (const std::invalid_argument& fault) {
    throw SettingsError(origin + ": " + std::string(setting.name) + ": " + fault.what());
  }
}

/// What an unknown name may have meant: its key in another section, or a key like it in its own.
std::string advice_on(const SettingTable& table, std::string_view name) {
  const auto section_of = [](std::string_view full) { return full.substr(0, full.rfind('.') + 1); };
  const auto key_of = [](std::string_view full) { return full.substr(full.rfind('.') + 1); };
  std::string same_key;
  std::vector<std::string_view> neighbours;
  for (const Setting& setting : table) {
    if (setting.name == key_of(name))
      return "; " + std::string(setting.name) + " belongs above the first [section]";
    if (key_of(setting.name) == key_of(name))
      same_key.append(same_key.empty() ? "" : " or ").append(setting.name);
    if (section_of(setting.name) == section_of(name)) neighbours.push_back(key_of(setting.name));
  }
  if (!same_key.empty()) return "; did you mean " + same_key + "?";
  if (const auto nearest = api::nearest_name(key_of(name), neighbours))
    return "; did you mean " + std::string(section_of(name)).append(*nearest) + "?";
  return neighbours.empty() ? "" : "; the settings in that place are " + joined(neighbours);
}

const Setting& setting_named(const SettingTable& table, const std::string& name, const std::string& origin) {
  const auto found = std::ranges::find(table, name, &Setting::name);
  if (found != table.end()) return *found;
  throw SettingsError(origin + ": there is no setting " + json_quoted(name) + advice_on(table, name));
}

void assign_node(const Setting& setting, const toml::node& node) {
  if (const toml::array* array = node.as_array()) {
    std::vector<std::string> items;
    for (const toml::node& item : *array) {
      if (!item.is_string()) throw std::invalid_argument("must be a list of strings");
      items.push_back(item.as_string()->get());
    }
    setting.assign_list(items);
  } else if (node.is_string()) {
    setting.assign(node.as_string()->get());
  } else if (setting.is_list() || std::holds_alternative<std::string*>(setting.place)) {
    throw std::invalid_argument(setting.is_list() ? "must be a list of strings" : "must be a string");
  } else {
    std::ostringstream text;
    node.visit([&](const auto& value) { text << toml::json_formatter(value); });
    setting.assign(text.str());
  }
}

std::string line_of(const std::string& path, const toml::source_region& region) {
  return path + ", line " + std::to_string(region.begin.line);
}

void read_section(const SettingTable& table, const std::string& path, const toml::table& section,
                  const std::string& prefix) {
  for (const auto& entry : section) {
    const std::string name = prefix + std::string(entry.first.str());
    const toml::node& node = entry.second;
    if (node.is_table()) {
      read_section(table, path, *node.as_table(), name + ".");
    } else {
      const std::string origin = line_of(path, node.source());
      const Setting& setting = setting_named(table, name, origin);
      assign_from(origin, setting, [&] { assign_node(setting, node); });
    }
  }
}

void read_settings_file(const SettingTable& table, const std::string& path) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    throw SettingsError(path + ": is a folder, not a file of settings");
  }
  try {
    read_section(table, path, toml::parse_file(path), "");
  } catch (const toml::parse_error& error) {
    const std::string origin = error.source().begin ? line_of(path, error.source()) : path;
    throw SettingsError(origin + ": " + std::string(error.description()));
  }
}

void read_environment(const SettingTable& table, const SettingsSources& sources) {
  for (const Setting& setting : table) {
    const char* const found = sources.environment(setting.variable().c_str());
    const std::string_view value = found ? found : "";
    // Kubernetes sets DEPOTWISE_PORT=tcp://… in every pod beside a Service called "depotwise".
    if (value.empty() || (setting.name == "port" && value.starts_with("tcp://"))) continue;
    assign_from(setting.variable(), setting, [&] { setting.assign(value); });
  }
}

void check_together(const Settings& settings) {
  if (settings.store.location.empty()) throw SettingsError("store: must name a file or a database");
  if (settings.tls.certificate.empty() != settings.tls.private_key.empty()) {
    throw SettingsError("tls.certificate and tls.private_key must be set together");
  }
  if (settings.limits.buffered_bytes < settings.limits.body_bytes) {
    throw SettingsError("limits.buffered_bytes must be at least limits.body_bytes");
  }
  for (const std::string& origin : settings.access.cors_origins) {
    const std::size_t scheme_end = origin.find("://");
    if (origin != "*" &&
        (scheme_end == origin.npos || origin.find_first_of("/*", scheme_end + 3) != origin.npos)) {
      throw SettingsError("access.cors_origins: " + json_quoted(origin) +
                          " must be a scheme and one host with no path, such as \"https://example.com\"");
    }
  }
}

}  // namespace

Settings load_settings(const SettingsSources& sources) {
  Settings settings;
  const SettingTable table = setting_table(settings);

  const char* const default_file = sources.environment("DEPOTWISE_CONFIG");
  const std::string file = sources.file.value_or(default_file ? default_file : "");
  if (!file.empty()) read_settings_file(table, file);
  read_environment(table, sources);
  for (const auto& flag : sources.flags) {
    const std::string origin = "--" + flag.first;
    const Setting& setting = setting_named(table, flag.first, origin);
    assign_from(origin, setting, [&] { setting.assign(flag.second); });
  }
  check_together(settings);

  if (settings.role == "api") settings.jobs.workers = 0;
  settings.store.retention_days = settings.jobs.retention_days;
  settings.request_limits.memory_bytes = settings.jobs.memory_limit_mb << 20;
  settings.import_limits.limits = settings.request_limits;
  return settings;
}

}  // namespace depotwise::server
