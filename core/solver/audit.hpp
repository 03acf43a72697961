// Has Clp solve every scenario of the plan that is to be reported, and sums up the flows.
#pragma once

#include <optional>
#include <vector>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

struct Audit {
  Costs costs;
  std::vector<double> fill_rates;  ///< By scenario.
  std::vector<CenterReport> centers;
  CostBreakdown breakdown;
};

/// The plan must be feasible. Clp starts from the network simplex's basis, found from cold, so flows that tie
/// do not depend on how the search went. Throws std::runtime_error if the two disagree.
Audit audit_plan(const FlowGraph& graph, const Plan& plan);

/// One scenario's flows, found in the same way.
std::optional<Flows> audited_flows(const FlowGraph& graph, const Plan& plan, std::size_t scenario);

}  // namespace depotwise
