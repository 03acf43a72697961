#include "depotwise/core/exact/prover.hpp"

#include "depotwise/core/exact/enumeration.hpp"

namespace depotwise {

void prove(const Workspace& workspace, double, const ProofBudget&, Proof& proof) {
  proof.method = ProofMethod::enumeration;
  if (workspace.space.free().size() > 12) return;
  proof.nodes = enumerate_plans(workspace);
  proof.complete = true;
  if (workspace.incumbent.best()) workspace.incumbent.raise_bound(workspace.incumbent.objective());
}

}  // namespace depotwise
