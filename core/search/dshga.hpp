// The distribution separation hybrid genetic algorithm of Liu and Raza (2025).
//
// With `local_search` off and `stall_generations` 0 this is the paper's Algorithm 1. Otherwise children are
// repaired; and with local search each one descends to a local optimum and competes with its parents for a
// place in a small population of distinct plans, as in Vidal's hybrid genetic search. Where descents follow
// forecasts, each new best plan is also scrutinised in the next generation.
#pragma once

#include "depotwise/core/model/result.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// Leaves the best plan in the workspace's incumbent. Every option must be resolved. `hint` takes the place
/// of the first random plan. Throws Interrupted.
StopReason run_dshga(const Workspace& workspace, const SolverOptions& settings,
                     const std::optional<Plan>& hint = {});

}  // namespace depotwise
