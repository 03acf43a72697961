// The relaxation in which each depot packs its customers exactly. Its bound sees that they do not divide, and
// meets the cost of a plan once every customer is given.
#pragma once

#include <memory>

#include "depotwise/core/exact/single_source/relaxation.hpp"

namespace depotwise::location {

/// The problem must have `knapsacks`.
std::unique_ptr<Relaxation> knapsack_relaxation(const LocationProblem& problem, const Domain& domain);

}  // namespace depotwise::location
