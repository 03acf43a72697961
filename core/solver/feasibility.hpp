// Finds some feasible plan before any search, or says in a planner's words why there is none.
#pragma once

#include <optional>

#include "depotwise/core/search/plan_space.hpp"
#include "depotwise/core/solver/result.hpp"

namespace depotwise {

/// Neither is present in the rare case that the limits pose a covering problem too hard to settle quickly.
struct Feasibility {
  std::optional<Plan> plan;
  std::optional<Infeasibility> obstacle;
};

/// Throws Interrupted.
Feasibility find_feasible_plan(const PlanSpace& space, RecourseEngine& engine);

/// The first status or limit that the plan breaks, if any.
std::optional<Infeasibility> broken_limit(const Network& network, const Plan& plan);

}  // namespace depotwise
