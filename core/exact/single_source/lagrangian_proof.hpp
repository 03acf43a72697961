// Finds and proves plans with sources by branch and bound on a Lagrangian relaxation. It needs no search
// before it.
//
// The tree branches on sites and then on sources. It bounds the mean cost under the weights of the best
// plan's worst case, which no plan's objective is below. So it ends without a proof if some plan is cheaper
// under those weights, and yet no better.
#pragma once

#include <cstdint>

#include "depotwise/core/exact/proof_outcome.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// Whether the objective is convex and the space is a LocationProblem.
bool fits_lagrangian_proof(const PlanSpace& space, const RiskMeasure& measure);

/// The workspace must fit. Raises the incumbent's bound, challenges it with plans, and counts its work in
/// `proof`. It refuses to go on if the weights hold its bound back, or if its effort has found no plan.
/// Throws Interrupted.
ProofOutcome prove_by_lagrangian(const Workspace& workspace, double gap, double most_effort,
                                 std::uint64_t seed, Proof& proof);

}  // namespace depotwise
