// One call of the planner, from the first feasible plan to the solution.
//
// A run under a time limit must be able to stop with a fair plan and its report. So on a large network it
// opens with the plan of a sketch and audits that at once, which also measures what the last report will
// take. It searches only in the time that is then left.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "depotwise/core/search/workspace.hpp"
#include "depotwise/core/solver/audit.hpp"
#include "depotwise/core/solver/defaults.hpp"
#include "depotwise/core/solver/memory.hpp"
#include "depotwise/core/solver/planner.hpp"

namespace depotwise {

/// Each public method is a whole call, and is used once. The arguments must be valid and outlive the run.
class Run {
 public:
  /// `space` is the memory's own, or one that a request's plan has narrowed.
  Run(Memory& memory, const PlanSpace& space, const Objective& objective, const SolverOptions& options,
      const Control& control, OnStop on_stop = OnStop::report);

  [[nodiscard]] std::size_t threads() const { return *solution_.settings.threads; }

  Solution solve();
  Solution evaluate(const Plan& plan);
  std::optional<bool> has_feasible_plan();
  std::optional<double> objective_of(const Plan& plan, double cutoff);
  std::vector<RankedPlan> best_plans(std::size_t count);

 private:
  [[nodiscard]] bool is_large() const;
  [[nodiscard]] bool is_narrowed() const { return &space_ != &memory_.whole_space(); }
  void check_start() const;
  void prepare();
  std::optional<Costs> costs_of(const Plan& plan);

  std::optional<Plan> search_briefly();
  std::optional<Plan> plan_from_sketch();
  bool audit_first(const Plan& plan);
  bool open_with(Plan plan);
  bool take(const Plan& plan);
  void take_first_plan(const std::vector<Plan>& openers);
  void search_and_prove();
  void attempt_proof();
  void note_interruption();

  std::optional<Audit> final_audit();
  void report(const Audit& audit);
  void add_bound();
  void add_warnings(const Audit& audit);
  Solution conclude();

  Memory& memory_;
  const PlanSpace& space_;
  const Objective& objective_;
  const Control& control_;
  OnStop on_stop_;
  const Deadline limit_;  ///< The caller's.
  Deadline deadline_;     ///< The search's, which leaves time for the report.
  RecourseEngine engine_;
  std::unique_ptr<RiskMeasure> measure_;
  Workload workload_;
  bool proof_leads_;
  Solution solution_;
  std::optional<Incumbent> incumbent_;  ///< Present once the ambiguity set is built.
  std::optional<Workspace> workspace_;

  std::optional<Audit> first_audit_;
  bool evaluating_ = false;
  bool searched_ = false;
  double evaluation_seconds_ = 0;  ///< Of the first plan, from cold.
  double separation_seconds_ = 0;
};

}  // namespace depotwise
