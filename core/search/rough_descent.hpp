// Most of the way from a random plan to a good one can be found on a handful of scenarios.
#pragma once

#include <cstdint>

#include "depotwise/core/search/explorer.hpp"

namespace depotwise {

/// A local optimum of the nominal objective on a random sample of the scenarios, as a start for a real
/// descent. On a network whose scenarios are few or cheap, the plan itself. Throws Interrupted.
Plan descend_roughly(const Workspace& workspace, Plan plan, std::uint64_t seed);

}  // namespace depotwise
