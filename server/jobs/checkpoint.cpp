#include "depotwise/server/jobs/checkpoint.hpp"

#include <nlohmann/json.hpp>
#include <set>

namespace depotwise::server {
namespace {

nlohmann::ordered_json result_without_plan() {
  nlohmann::ordered_json result;
  for (const char* member : {"name",
                             "status",
                             "stop_reason",
                             "open",
                             "beta",
                             "objective",
                             "lower_bound",
                             "gap",
                             "worst_case_profit",
                             "expected_profit",
                             "mean_scenario_profit",
                             "fixed_cost",
                             "risk_value",
                             "worst_case_distribution",
                             "reference_distribution",
                             "scenario_profit",
                             "scenario_ids",
                             "flows",
                             "centers",
                             "costs",
                             "fill_rate",
                             "stress_scenarios",
                             "proof",
                             "settings"}) {
    result[member] = nullptr;
  }
  result["status"] = "no_solution";
  result["stop_reason"] = "cancelled";
  result["warnings"].push_back(
      {{"code", "report_incomplete"},
       {"message",
        "The solver was ended before it could report, so this is only the last plan that it saved, if any, "
        "and its objective may be slightly low. For exact figures and flows, submit the request again with "
        "that "
        "plan as `plan`."}});
  result["stats"] = {{"seconds", 0}, {"generations", 0}, {"plans_evaluated", 0}};
  result["history"] = nlohmann::ordered_json::array();
  return result;
}

}  // namespace

Checkpoint checkpoint_of(const api::Validation& request, const api::ProgressReport& progress) {
  auto figures = nlohmann::ordered_json::parse(progress.json);
  const std::set<std::string_view> open(progress.open->begin(), progress.open->end());
  auto result = result_without_plan();
  if (!request.name.empty()) result["name"] = request.name;
  result["status"] = "feasible";
  result["open"] = *progress.open;
  for (const auto& center : request.centers) result["beta"].push_back(open.count(center));
  result["objective"] = *progress.objective;
  result["lower_bound"] = figures["lower_bound"];
  result["gap"] = figures["gap"];
  result["stats"] = {{"seconds", figures["seconds"]},
                     {"generations", figures["generation"]},
                     {"plans_evaluated", figures["plans_evaluated"]}};
  return {result.dump(), *progress.objective};
}

std::string result_at(const std::optional<Checkpoint>& checkpoint, std::string_view stop_reason) {
  auto result = checkpoint ? nlohmann::ordered_json::parse(checkpoint->result) : result_without_plan();
  result["stop_reason"] = stop_reason;
  return result.dump();
}

}  // namespace depotwise::server
