// Warnings for an answer that is right, but may not be what the planner meant to ask.
#pragma once

#include <optional>
#include <vector>

#include "depotwise/core/search/explorer.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

/// `single_distribution`, if the set was meant to be robust and holds the reference distribution alone.
std::optional<Warning> shrunken_set_warning(const Ambiguity& ambiguity, const Scenarios& scenarios,
                                            std::size_t degrees_of_freedom);

/// `dominated_plan` and `risk_outweighs_profit`, judged against the plans that the search met.
std::vector<Warning> choice_warnings(const PlanReport& report, const Risk& risk, const Workspace& workspace);

/// `proof_out_of_reach`, for an exact run that had no time limit and could not have ended.
Warning unproved_warning(std::size_t free_centers);

}  // namespace depotwise
