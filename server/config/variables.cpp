#include "depotwise/server/config/variables.hpp"

#include <spdlog/spdlog.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "depotwise/api/json/nearest.hpp"
#include "depotwise/server/config/setting_table.hpp"
#include "depotwise/server/config/text.hpp"

namespace depotwise::server {
namespace {

constexpr std::string_view variable_prefix = "DEPOTWISE_";

/// Without their prefix, which would make any two seem alike.
std::vector<std::string> known_variables() {
  Settings unused;
  std::vector<std::string> names{"CONFIG"};
  for (const Setting& setting : setting_table(unused))
    names.push_back(setting.variable().substr(variable_prefix.size()));
  return names;
}

/// For a Service called x, every pod gets X_SERVICE_HOST, X_SERVICE_PORT, X_SERVICE_PORT_HTTP,
/// X_PORT=tcp://…, X_PORT_80_TCP, X_PORT_80_TCP_ADDR and the like.
bool is_from_kubernetes(std::string_view name, std::string_view value) {
  const auto has = [name](const std::string& part) { return name.find(part) != std::string_view::npos; };
  if (name.ends_with("_SERVICE_HOST") || has("_SERVICE_PORT")) return true;
  return std::ranges::any_of(std::array{"TCP", "UDP", "SCTP"}, [&](std::string_view protocol) {
    return (name.ends_with("_PORT") && value.starts_with(lowered(protocol) + "://")) ||
           (has("_PORT_") && has("_" + std::string(protocol)));
  });
}

}  // namespace

void warn_of_unknown_variables() {
  const std::vector<std::string> names = known_variables();
  const std::vector<std::string_view> known(names.begin(), names.end());
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto [name, value] = cut(*entry, '=');
    if (!name.starts_with(variable_prefix) || value.empty() || is_from_kubernetes(name, value)) continue;
    const std::string_view rest = name.substr(variable_prefix.size());
    if (std::ranges::find(known, rest) != known.end()) continue;
    const auto nearest = api::nearest_name(rest, known);
    spdlog::warn("the variable {} is not a setting, and is ignored{}", name,
                 nearest ? fmt::format("; did you mean {}{}?", variable_prefix, *nearest) : "");
  }
}

}  // namespace depotwise::server
