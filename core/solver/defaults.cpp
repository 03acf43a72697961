#include "depotwise/core/solver/defaults.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/exact/enumeration.hpp"
#include "depotwise/core/robust/risk_measure.hpp"
#include "depotwise/core/runtime/parallel.hpp"
#include "depotwise/core/scenarios/features.hpp"

namespace depotwise {
namespace {

// An *effort* is roughly the seconds that one core needs. Only its order of magnitude matters.

/// To price one plan in every scenario.
double pricing_effort(const FlowGraph& graph, RecourseSolver recourse) {
  const auto nodes = static_cast<double>(graph.size());
  const double each = 2e-8 * nodes * (1 + nodes / 150);
  return static_cast<double>(graph.scenarios().size()) *
         (recourse == RecourseSolver::clp ? 5e-5 + 40 * each : each);
}

/// To separate one plan, starting from a neighbour's worst case.
double separation_effort(const Scenarios& scenarios, const Objective& objective) {
  const auto count = static_cast<double>(scenarios.size());
  const Ambiguity& ambiguity = objective.ambiguity;
  double effort = 5e-8 * count;
  if (ambiguity.type == AmbiguityType::wasserstein) effort += 1e-9 * count * (count + 1000);
  if (ambiguity.type == AmbiguityType::moment) {
    const auto features = static_cast<double>(feature_count(scenarios.varying().size(), ambiguity.moments));
    const double columns = ambiguity.tolerance > 0 ? count : std::max(0.0, count - features);
    effort += 1e-10 * features * columns * std::min(features, columns);
  }
  return effort * (make_risk_measure(objective.risk)->climbing_suffices() ? 1 : 3);
}

/// To visit every plan. Few need more than a first look at their separation.
double enumeration_effort(const FlowGraph& graph, const Objective& objective, const SolverOptions& settings) {
  const double each =
      1e-5 + pricing_effort(graph, settings.recourse) + separation_effort(graph.scenarios(), objective) / 10;
  return std::exp2(static_cast<double>(free_centers(graph.network()).size())) * each;
}

}  // namespace

SolverOptions with_defaults(SolverOptions options, const FlowGraph& graph, const Objective& objective) {
  const auto choose = [](auto& option, auto value) { option = option.value_or(value); };
  choose(options.threads, available_threads());
  if (!options.local_search) {
    // The paper's settings.
    choose(options.population, 500);
    choose(options.generations, 1000);
    choose(options.mutation_rate, 0.05);
    choose(options.stall_generations, 30);
    return options;
  }

  const auto free = static_cast<double>(free_centers(graph.network()).size());
  choose(options.mutation_rate, std::min(0.25, (free > 40 ? 1.5 : 3) / std::max(free, 1.0)));
  const bool convex = make_risk_measure(objective.risk)->convex_in_plan();
  const bool proof_will_finish =
      (options.method == Method::exact && convex) || worth_enumerating(graph, objective, options);
  const double descent =
      10 * free *
      (pricing_effort(graph, options.recourse) + separation_effort(graph.scenarios(), objective) / 2);
  if (proof_will_finish || separation_is_costly(graph, objective)) {
    choose(options.population, 2);
    choose(options.stall_generations, 1);
    choose(options.generations, 2);
  }
  // An objective that is not convex has many local optima, and no proof to mend a miss. So its search goes on
  // for longer where that is cheap, and is cut short where it could gain a little for hours.
  const bool rugged = !convex && free > 16;
  const double patience = descent > 30 ? 1 : descent > 2 ? 2 : 3;
  choose(options.population, descent > (rugged ? 10 : 30) ? 4 : descent > 2 ? 6 : 8);
  choose(options.stall_generations,
         static_cast<std::size_t>(rugged ? std::clamp(3 / descent, patience, 20.0) : patience));
  choose(options.generations, static_cast<std::size_t>(rugged ? std::clamp(60 / descent, 1.0, 100.0) : 100));
  return options;
}

double report_effort(const FlowGraph& graph) {
  return 50 * pricing_effort(graph, RecourseSolver::network);
}

bool separation_is_costly(const FlowGraph& graph, const Objective& objective) {
  return separation_effort(graph.scenarios(), objective) >
         0.04 + pricing_effort(graph, RecourseSolver::network);
}

bool worth_enumerating(const FlowGraph& graph, const Objective& objective, const SolverOptions& settings) {
  const std::size_t free = free_centers(graph.network()).size();
  return free <= 6 || enumeration_effort(graph, objective, settings) < 0.1;
}

std::optional<ProofBudget> proof_budget(const FlowGraph& graph, const Objective& objective,
                                        const SolverOptions& settings) {
  constexpr double automatic_effort = 15;
  constexpr double hopeless_effort = 60;
  constexpr double rounds_for_a_bound = 12;
  const bool convex = make_risk_measure(objective.risk)->convex_in_plan();
  const std::size_t free = free_centers(graph.network()).size();
  const double round = 5e-4 + 15 * pricing_effort(graph, RecourseSolver::network) +
                       separation_effort(graph.scenarios(), objective);
  if (settings.method == Method::exact) {
    const bool will_end = convex || free <= most_enumerated_centers || settings.time_limit_seconds;
    return ProofBudget{.cut_rounds =
                           will_end ? unlimited : std::max(rounds_for_a_bound, hopeless_effort / round)};
  }
  const bool enumerable = free <= 6 || enumeration_effort(graph, objective, settings) < automatic_effort;
  if (!enumerable && rounds_for_a_bound * round > 4 * automatic_effort) return std::nullopt;
  return ProofBudget{.cut_rounds = std::max(rounds_for_a_bound, convex ? automatic_effort / round : 0),
                     .may_enumerate = enumerable,
                     .may_branch = convex};
}

}  // namespace depotwise
