// A plan from a relaxation, which challenges the incumbent.
#pragma once

#include "depotwise/core/exact/node_solver.hpp"

namespace depotwise {

/// Opens sites, the most nearly open first and with a few cuts after each step, until the master's optimum is
/// whole. The master keeps the rules, and closes the sites that an opened one makes needless.
void dive(NodeSolver& solver, Node node, Relaxation relaxation, Pruner& pruner);

}  // namespace depotwise
