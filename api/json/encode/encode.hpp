// Core's values as JSON. See docs/result.md and docs/studies.md.
#pragma once

#include <string>

#include "depotwise/api/json/json.hpp"
#include "depotwise/api/json/names.hpp"
#include "depotwise/api/json/request.hpp"
#include "depotwise/api/queries.hpp"

namespace depotwise::api {

// Whole documents. The request must have its scenarios.

Json encode_result(const Request& request, const Brief& question, const Analysis& analysis);
void encode_scenarios(const Request& request, const TextSink& sink);
Json encode_progress(const Request& request, const Progress& progress, const Step& step);
/// Of progress that has a plan.
Json encode_checkpoint(const Request& request, const Progress& progress);
/// What a list of jobs shows of a result, or null if it has no figures.
Json headline_of(const Json& result);

// The parts of a result.

/// {"name", "goal", "labels"}.
Json encode_heading(const Request& request);
Json encode_nodes(const Request& request);
Json encode_findings(const Request& request, const Inquiry& question, const Analysis& analysis);
Json encode_settings(const Request& request, const Brief& question, const SolverOptions& resolved);
/// Every member that describes the plan. Each is null in the empty one.
Json encode_report(const Request& request, const Solution& solution);
Json empty_report();
/// The report's figures, costs, fill rate, worst scenario, service and CO₂.
Json encode_profile(const Request& request, const Solution& solution);
Json encode_fill_rate(const FillRate& rate);

/// {"x", "y", "transfer", "direct", "unmet"}.
Json encode_flows(const Request& request, const Operations& operations);
/// These two are null without distances, and without a factor for CO₂.
Json encode_service(const Request& request, const Operations& operations);
Json encode_co2(const Request& request, const Operations& operations);
Json encode_customers(const Request& request, const Plan& plan, const Operations& operations);

// Plans.

/// The ids of the open centers, or null.
Json encode_open(const Request& request, const std::optional<Plan>& plan);
/// {"open"}, with "open_suppliers", "sizes" and "sources" where there are such choices.
Json encode_plan(const Request& request, const Plan& plan);
/// The same with all of them, and "beta".
Json encode_decision(const Request& request, const Plan& plan);
/// As a request states them: a plan that is partly fixed, and one whose missing sources are left to the
/// search.
Json encode_given(const Request& request, const PartialPlan& given);
Json encode_start(const Request& request, const Plan& plan);
/// {"opened", "closed"}, of centers.
Json encode_changes(const Request& request, const Plan& before, const Plan& after);
/// The size that a plan gives a site or, with no id, the site's own fixed cost and capacity.
Size size_in_plan(const Request& request, const Plan& plan, std::size_t site);

// Objectives.

Json encode_ambiguity(const Ambiguity& ambiguity);
Json encode_risk(const Risk& risk);
Json encode_model(const NamedModel& model);

inline const char* width_name(const Ambiguity& ambiguity) {
  return ambiguity.type == AmbiguityType::moment ? "tolerance" : "radius";
}

/// {"from", "to"}, and "mode" if the lane has one.
Json encode_ends(const SupplyChain& chain, LaneKind kind, const Link& lane);

// Parts of a job.

/// One search's solution on its way between processes. Only the release that wrote it need read it.
std::string encode_part(Solution solution);
/// Nothing for text that another release wrote.
std::optional<Solution> decode_part(std::string_view text);
/// The same for the recommendation, which travels as its finished result. Null stands for nothing.
std::string encode_recommended_part(const Json& result);
Json decode_recommended_part(std::string_view text);

}  // namespace depotwise::api
