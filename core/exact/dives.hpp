// Plans from a relaxation. Each challenges the incumbent.
#pragma once

#include "depotwise/core/exact/node_solver.hpp"
#include "depotwise/core/runtime/random.hpp"

namespace depotwise {

/// Opens sites, the most nearly open first and with a few cuts after each step, until the master's optimum is
/// whole. The master keeps the rules, and closes the sites that an opened one makes needless.
void dive(NodeSolver& solver, Node node, Relaxation relaxation, Pruner& pruner);

/// Local search, from a plan that opens each site with the chance that the relaxation gives it, and from a
/// cross of that with the incumbent.
void descend_near(const Workspace& workspace, const Relaxation& relaxation, Random& random);

}  // namespace depotwise
