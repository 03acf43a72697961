#include "depotwise/api/tables/export.hpp"

#include <algorithm>

#include "depotwise/api/json/json.hpp"
#include "depotwise/api/tables/files/text.hpp"
#include "depotwise/api/tables/report/grid.hpp"
#include "depotwise/core/model/diagnostics.hpp"

namespace depotwise::api {
namespace {

using tables::Grid;

/// Null where there is none, as a result without a plan has few members.
const Json& member_of(const Json& object, const std::string& name) {
  static const Json none;
  const auto found = object.find(name);
  return found != object.end() ? *found : none;
}

Grid::Value grid_value(const Json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_string()) return value.get<std::string>();
  if (value.is_null()) return {};
  return value.dump();
}

Grid summary_grid(const Json& result) {
  Grid grid{"summary", {"key", "value"}};
  const auto add = [&](const std::string& key, const Json& value) {
    if (!value.is_null()) grid.rows.push_back({key, grid_value(value)});
  };
  const auto add_group = [&](const Json& owner, const std::string& group) {
    for (const auto& item : member_of(owner, group).items()) add(group + "." + item.key(), item.value());
  };
  for (const char* key : {"name", "status", "stop_reason"}) add(key, member_of(result, key));
  add("infeasibility", member_of(member_of(result, "infeasibility"), "message"));
  if (const Json& open = member_of(result, "open"); open.is_array()) add("open_centers", open.size());
  for (const char* key : {"worst_case_profit", "expected_profit", "mean_scenario_profit", "fixed_cost",
                          "risk_value", "objective", "lower_bound", "gap"}) {
    add(key, member_of(result, key));
  }
  for (const Json& warning : member_of(result, "warnings")) {
    add("warning." + warning.value("code", ""), member_of(warning, "message"));
  }
  for (const char* group : {"fill_rate", "costs"}) add_group(result, group);
  for (const char* group : {"ambiguity", "risk"}) add_group(member_of(result, "settings"), group);
  add_group(result, "stats");
  add("version", member_of(member_of(result, "settings"), "version"));
  return grid;
}

Grid centers_grid(const Json& result) {
  Grid grid{"centers",
            {"id", "name", "fixed_cost", "capacity", "throughput", "peak_throughput", "utilisation",
             "capacity_value"}};
  for (const Json& center : member_of(result, "centers")) {
    auto& row = grid.rows.emplace_back();
    for (const std::string& column : grid.header) row.push_back(grid_value(member_of(center, column)));
  }
  return grid;
}

Grid flows_grid(const Json& document) {
  const Json& flows = document.contains("flows") ? document["flows"] : document;
  Grid grid{"flows", {"kind", "from", "to", "quantity"}};
  const auto add = [&](const char* member, const std::string& kind, const char* to) {
    for (const Json& flow : member_of(flows, member)) {
      grid.rows.push_back({kind, grid_value(member_of(flow, "from")), grid_value(member_of(flow, to)),
                           grid_value(member_of(flow, "quantity"))});
    }
  };
  add("x", "inbound", "to");
  add("y", "outbound", "to");
  add("unmet", "unmet", "customer");
  return grid;
}

Grid scenarios_grid(const Json& result) {
  Grid grid{"scenarios", {"scenario", "id", "profit", "reference_probability", "worst_case_probability"}};
  for (std::size_t s = 0; s < member_of(result, "scenario_profit").size(); ++s) {
    auto& row = grid.rows.emplace_back(1, static_cast<double>(s));
    for (const char* name :
         {"scenario_ids", "scenario_profit", "reference_distribution", "worst_case_distribution"}) {
      const Json& list = member_of(result, name);
      row.push_back(s < list.size() ? grid_value(list[s]) : Grid::Value());
    }
  }
  return grid;
}

/// In the order of `result_tables`.
constexpr std::array grid_makers = {summary_grid, centers_grid, flows_grid, scenarios_grid};

}  // namespace

std::string result_workbook(std::string_view result) {
  const Json document = Json::parse(result);
  std::array<Grid, grid_makers.size()> grids;
  std::transform(grid_makers.begin(), grid_makers.end(), grids.begin(),
                 [&](auto make) { return make(document); });
  return tables::write_workbook(grids);
}

std::string result_csv(std::string_view result, std::string_view table) {
  const auto* found = std::find(result_tables.begin(), result_tables.end(), table);
  if (found == result_tables.end()) {
    throw InputError("", "unknown_table",
                     tables::in_quotes(table) + " is not one of summary, centers, flows and scenarios");
  }
  return tables::write_csv(grid_makers[found - result_tables.begin()](Json::parse(result)));
}

std::string flows_csv(std::string_view flows) {
  return tables::write_csv(flows_grid(Json::parse(flows)));
}

}  // namespace depotwise::api
