// Bounds the optimum from below, and closes the gap where that is in reach.
#pragma once

#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// How much a proof may spend, in counts rather than seconds, so that it ends in the same place on any
/// machine.
struct ProofBudget {
  double cut_rounds = unlimited;  ///< Each solves every scenario once.
  double extensive_nodes = 0;     ///< Of CBC on the extensive form, which 0 rules out.
  bool may_enumerate = true;
  bool may_branch = true;
  bool may_use_cbc = false;      ///< As the master of a network with few plans.
  double lagrangian_effort = 0;  ///< Of the proof for single sourcing, which 0 rules out.
  std::uint64_t seed = 1;
};

/// Raises the incumbent's bound, challenges it with any better plan, and keeps `proof` up to date throughout,
/// as it may throw Interrupted. A complete proof without an incumbent shows that no plan is feasible.
void prove(const Workspace& workspace, const Objective& objective, double gap, const ProofBudget& budget,
           Proof& proof);

}  // namespace depotwise
