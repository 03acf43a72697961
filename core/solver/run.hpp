// One call of the solver, from the first feasible plan to the result.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "depotwise/core/search/explorer.hpp"
#include "depotwise/core/solver/solver.hpp"

namespace depotwise {

/// What a Solver keeps from one call to the next.
class Memory {
 public:
  Memory(const Network& network, const Scenarios& scenarios) : graph(network, scenarios), space(graph) {}

  /// Builds the set, unless it is one of the last few used. Throws Interrupted.
  std::shared_ptr<const AmbiguitySet> ambiguity_set(const Ambiguity& ambiguity, const Deadline& deadline);

  const FlowGraph graph;
  const PlanSpace space;
  Archive archive;
  std::optional<Plan> feasible_plan;

 private:
  std::vector<std::pair<Ambiguity, std::shared_ptr<const AmbiguitySet>>> sets_;
};

/// Each public method is a whole call, and is used once. The arguments must be valid and outlive the run.
class Run {
 public:
  Run(Memory& memory, const Objective& objective, const SolverOptions& options, const Control& control);

  [[nodiscard]] std::size_t threads() const { return *result_.settings.threads; }

  Result solve();
  Result evaluate(const Plan& plan);
  std::optional<double> objective_of(const Plan& plan, double cutoff);
  std::vector<RankedPlan> best_plans(std::size_t count);

 private:
  void prepare();
  std::optional<Costs> price(const Plan& plan);
  double take_first_plan();
  void search_and_prove();
  void attempt_proof();
  void note_interruption();
  Result conclude();

  Memory& memory_;
  const Objective& objective_;
  const Control& control_;
  Deadline deadline_;
  RecourseEngine engine_;
  std::unique_ptr<RiskMeasure> measure_;
  Result result_;
  std::optional<Incumbent> incumbent_;  ///< Present once the ambiguity set is built.
  std::optional<Workspace> workspace_;
  double settling_seconds_ = 0;  ///< Set aside from the time limit to separate the last lead.
};

}  // namespace depotwise
