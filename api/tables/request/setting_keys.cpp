#include "depotwise/api/tables/request/setting_keys.hpp"

#include <algorithm>
#include <map>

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

/// Every setting under each of its keys: those of "a.b.c", "b.c" and "c".
const std::multimap<std::string, SettingKey>& settings_by_key() {
  static const auto index = [] {
    std::multimap<std::string, SettingKey> keys;
    for (const SettingKey& setting : list_settings()) {
      for (std::size_t at = 0; at < setting.name.size(); ++at) {
        if (at == 0 || setting.name[at] == '.') keys.emplace(key_of(setting.name.substr(at)), setting);
      }
    }
    return keys;
  }();
  return index;
}

}  // namespace

std::vector<SettingKey> settings_named(std::string_view key) {
  // A study's fields are left to the request decoder, which knows them.
  if (std::string name = lower_case(key);
      name.starts_with("analysis.") && std::count(name.begin(), name.end(), '.') <= 2) {
    std::replace(name.begin(), name.end(), ' ', '_');
    return {{name, SettingKind::json}};
  }
  const auto [first, last] = settings_by_key().equal_range(key_of(key));
  std::vector<SettingKey> found;
  for (auto entry = first; entry != last; ++entry) found.push_back(entry->second);
  return found;
}

std::string nearest_setting(std::string_view key) {
  const std::string wanted = key_of(key);
  for (const auto& [known, setting] : settings_by_key()) {
    if (is_misspelling(wanted, known)) return setting.name;
  }
  return {};
}

}  // namespace depotwise::api::tables
