// Most of the way from a random plan to a good one can be found on a cheaper problem.
#pragma once

#include <cstdint>

#include "depotwise/core/search/explorer.hpp"

namespace depotwise {

/// A start for a real descent: a local optimum on a handful of scenarios if the network is large, and under a
/// total variation set if the real one is costly. Otherwise the plan itself. Throws Interrupted.
Plan descend_roughly(const Workspace& workspace, Plan plan, std::uint64_t seed);

}  // namespace depotwise
