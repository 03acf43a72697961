// Core's values as JSON. See docs/result.md and docs/studies.md.
#pragma once

#include <string>

#include "depotwise/api/json/json.hpp"
#include "depotwise/api/json/names.hpp"
#include "depotwise/api/json/request.hpp"
#include "depotwise/core/analysis/analysis.hpp"

namespace depotwise::api {

// The request must have its scenarios.
Json encode_result(const Request& request, const Answer& answer);
Json encode_findings(const Request& request, const StudyFindings& findings, const Result& result);
Json encode_settings(const Request& request, const SolverOptions& resolved);
std::string encode_scenarios(const Request& request);

Json encode_ambiguity(const Ambiguity& ambiguity);
Json encode_risk(const Risk& risk);
Json encode_model(const NamedModel& model);
Json encode_progress(const Network& network, const Progress& progress, const Step& step);
/// {"x", "y", "unmet"}.
Json encode_flows(const Network& network, const Flows& flows);

inline const char* width_name(const Ambiguity& ambiguity) {
  return ambiguity.type == AmbiguityType::moment ? "tolerance" : "radius";
}

inline Json encode_open(const Network& network, const std::optional<Plan>& plan) {
  return plan ? Json(open_ids(network, *plan)) : Json();
}

/// One search's result on its way between processes. Only the release that wrote it need read it.
std::string encode_part(Result result);
/// Nothing for text that another release wrote.
std::optional<Result> decode_part(std::string_view text);

}  // namespace depotwise::api
