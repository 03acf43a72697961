#include "depotwise/api/tables/request/setting_keys.hpp"

#include <algorithm>

#include "depotwise/api/tables/files/text.hpp"

namespace depotwise::api::tables {
namespace {

std::vector<SettingKey> list_settings() {
  using enum SettingKind;
  std::vector<SettingKey> keys;
  const auto add = [&](const std::string& prefix, SettingKind kind,
                       std::initializer_list<const char*> names) {
    for (const char* name : names) keys.push_back({prefix + name, kind});
  };
  add("", text, {"name"});
  add("import.", word, {"encoding", "decimal", "gaps", "repeats", "unknown_customers"});
  add("network.", amount, {"price", "shortage_cost", "min_open"});
  add("network.", limit, {"max_open", "budget"});
  for (const char* lanes : {"network.inbound.", "network.outbound."}) {
    add(lanes, amount, {"cost_per_km", "base_cost", "stddev"});
    add(lanes, fraction, {"road_factor"});
    add(lanes, limit, {"max_km"});
  }
  add("uncertainty.generate.", amount, {"count", "seed", "cost_stddev", "demand_stddev"});
  add("uncertainty.generate.", fraction, {"cost_cv", "demand_cv"});
  add("uncertainty.generate.", word, {"distribution"});
  add("ambiguity.", word, {"type", "moments"});
  add("ambiguity.", fraction, {"tolerance", "radius"});
  add("risk.", word, {"measure"});
  add("risk.", fraction, {"lambda", "alpha"});
  add("plan.", centers, {"open"});
  add("solver.", word, {"method", "recourse"});
  add("solver.", amount,
      {"seed", "seeds", "threads", "time_limit_seconds", "population", "generations", "stall_generations"});
  add("solver.", fraction, {"crossover_rate", "mutation_rate", "gap"});
  add("solver.", flag, {"local_search"});
  add("solver.", json, {"initial_plans"});
  return keys;
}

/// The keys of "a.b.c", "b.c" and "c".
std::vector<std::string> endings_of(std::string_view name) {
  std::vector<std::string> endings = {key_of(name)};
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (name[at] == '.') endings.push_back(key_of(name.substr(at)));
  }
  return endings;
}

template <class Matches>
std::vector<SettingKey> settings_where(Matches matches) {
  static const std::vector<SettingKey> all = list_settings();
  std::vector<SettingKey> found;
  for (const SettingKey& setting : all) {
    const std::vector<std::string> endings = endings_of(setting.name);
    if (std::any_of(endings.begin(), endings.end(), matches)) found.push_back(setting);
  }
  return found;
}

}  // namespace

std::vector<SettingKey> settings_named(std::string_view key) {
  // A study's fields are left to the request decoder, which knows them.
  if (std::string name = lower_case(key);
      name.starts_with("analysis.") && std::count(name.begin(), name.end(), '.') <= 2) {
    std::replace(name.begin(), name.end(), ' ', '_');
    return {{name, SettingKind::json}};
  }
  return settings_where([wanted = key_of(key)](const std::string& ending) { return ending == wanted; });
}

std::string nearest_setting(std::string_view key) {
  const auto near = settings_where(
      [wanted = key_of(key)](const std::string& ending) { return is_misspelling(wanted, ending); });
  return near.empty() ? "" : near.front().name;
}

}  // namespace depotwise::api::tables
