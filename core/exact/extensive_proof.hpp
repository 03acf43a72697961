// Proves a plan with sources by handing CBC the whole extensive form.
//
// Benders cuts say little about sources, as what makes them hard is packing customers into sites. CBC's cover
// cuts see that directly. It serves the small networks that the Lagrangian proof does not fit or cannot
// close.
#pragma once

#include "depotwise/core/exact/proof_outcome.hpp"
#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// The objective must have a linear form. Raises the incumbent's bound, challenges it with CBC's plans, and
/// counts its work in `proof`. Throws Interrupted.
ProofOutcome prove_extensive_form(const Workspace& workspace, const Objective& objective, double gap,
                                  double most_nodes, Proof& proof);

}  // namespace depotwise
