// Turns the winning plan into figures that a planner can act on.
#pragma once

#include <optional>

#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

/// `best` must be separated to the end. Every figure rests on Clp's second stage.
PlanReport report_on(const Appraisal& best, const FlowGraph& graph, const RiskMeasure& measure);

std::optional<Flows> mean_scenario_flows(const FlowGraph& graph, const Plan& plan);

}  // namespace depotwise
