// How far apart scenarios are, for the Wasserstein set.
#pragma once

#include "depotwise/core/runtime/deadline.hpp"
#include "depotwise/core/scenarios/scenarios.hpp"
#include "depotwise/core/simd/kernels.hpp"

namespace depotwise {

/// The root mean square of z_s − z_t for every pair, in rows padded with zeros. Throws Interrupted.
simd::Vector scenario_distances(const Scenarios& scenarios, const Deadline& deadline);

}  // namespace depotwise
