// Chooses the options that the caller left open, from the size of the problem and never from the clock.
#pragma once

#include <optional>

#include "depotwise/core/exact/prover.hpp"
#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/recourse/flow_graph.hpp"
#include "depotwise/core/solver/options.hpp"

namespace depotwise {

SolverOptions with_defaults(SolverOptions options, const FlowGraph& graph, const Objective& objective);

/// Roughly the seconds that one core needs to have Clp solve every scenario of a plan.
double report_effort(const FlowGraph& graph);

/// Whether separating a plan takes so long that a search can afford only a few hundred.
bool separation_is_costly(const FlowGraph& graph, const Objective& objective);

/// Whether visiting every plan costs about as little as the search itself.
bool worth_enumerating(const FlowGraph& graph, const Objective& objective, const SolverOptions& settings);

/// What the method allows a proof to spend; nothing if even a bound would take too long.
std::optional<ProofBudget> proof_budget(const FlowGraph& graph, const Objective& objective,
                                        const SolverOptions& settings);

}  // namespace depotwise
