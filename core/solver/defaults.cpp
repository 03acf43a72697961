#include "depotwise/core/solver/defaults.hpp"

#include <algorithm>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {

double pricing_effort(const FlowGraph& graph, RecourseSolver recourse) {
  const auto nodes = static_cast<double>(graph.size());
  const double each = 2e-8 * nodes * (1 + nodes / 100);
  return static_cast<double>(graph.scenarios().size()) *
         (recourse == RecourseSolver::clp ? 4e-5 + 40 * each : each);
}

double separation_effort(const Scenarios& scenarios, const Objective& objective) {
  return 1e-8 * static_cast<double>(scenarios.size()) * objective.risk.lambda;
}

SolverOptions with_defaults(SolverOptions options, const FlowGraph& graph, const Objective&) {
  const auto free = static_cast<double>(free_centers(graph.network()).size());
  options.threads = options.threads.value_or(available_threads());
  if (!options.local_search) {
    // The paper's settings.
    options.population = options.population.value_or(500);
    options.generations = options.generations.value_or(1000);
    options.mutation_rate = options.mutation_rate.value_or(0.05);
    options.stall_generations = options.stall_generations.value_or(30);
    return options;
  }
  options.population = options.population.value_or(8);
  options.generations = options.generations.value_or(100);
  options.mutation_rate = options.mutation_rate.value_or(std::min(0.25, 2 / std::max(free, 1.0)));
  options.stall_generations = options.stall_generations.value_or(4);
  return options;
}

bool worth_enumerating(const FlowGraph& graph, const Objective&, const SolverOptions&) {
  return free_centers(graph.network()).size() <= 8;
}

std::optional<ProofBudget> proof_budget(const FlowGraph&, const Objective&, const SolverOptions&) {
  return ProofBudget{};
}

}  // namespace depotwise
