// Explains a plan that cannot serve every scenario, from the minimum cut of the one that falls furthest
// short.
#pragma once

#include <optional>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

/// Nothing if the plan serves every scenario. `premise` opens the message: "With every center open".
/// Throws Interrupted.
std::optional<Infeasibility> explain_shortfall(const FlowGraph& graph, const Plan& plan,
                                               const std::string& premise, const Deadline& deadline);

}  // namespace depotwise
