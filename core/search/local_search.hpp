// One task of a search: it evaluates a plan and, if asked, improves it by changing single sites, swapping
// them, and moving customers between sources.
//
// It reads what earlier generations learnt and writes only to its own outcome, so any number may run at once,
// and each one's result depends on its plan and its seed alone.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "depotwise/core/search/dont_look_bits.hpp"
#include "depotwise/core/search/screens.hpp"
#include "depotwise/core/search/swaps.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// What is known of a plan's objective.
struct Verdict {
  enum Kind { at_least, evaluated, local_optimum, scrutinised };
  Kind kind;
  double objective;  ///< Infinite for a plan that is not feasible.
};
using Verdicts = std::map<Plan, Verdict>;

/// What the tasks of a search pass on to later ones.
struct Lessons {
  Verdicts verdicts;
  Observations observations;
};

struct SearchOutcome {
  Plan plan;
  double objective = unlimited;
  std::optional<EvaluatedPlan> evaluated;  ///< Absent if the plan is not feasible, or was known already.
  Lessons lessons;
  Archive archive;
};

class LocalSearch {
 public:
  /// `archive_room` is the bytes of scenario costs that the outcome may hold.
  LocalSearch(const Workspace& workspace, const Lessons& known, std::uint64_t seed, std::size_t archive_room);

  /// Evaluates the plan as it is.
  SearchOutcome evaluate(const Plan& plan) &&;

  /// Repairs the plan first, and then, if asked, descends from it to a local optimum.
  /// If the plan was made from a local optimum, `parent`, the descent looks first where the two differ.
  SearchOutcome educate(Plan plan, bool descend, const Plan* parent = nullptr) &&;

  // Only where descents follow forecasts.

  /// Educates a child that must at first keep what sets it apart from its parent. That takes about twice as
  /// long, and ends further away.
  SearchOutcome estrange(Plan plan, const Plan& parent) &&;

  /// Descends from a local optimum with more moves and more care than every descent can afford.
  SearchOutcome scrutinise(Plan plan) &&;

 private:
  [[nodiscard]] const EvaluatedPlan& current() const { return *outcome_.evaluated; }
  [[nodiscard]] const Verdict* verdict_on(const Plan& plan) const;
  [[nodiscard]] const Verdict* trusted_verdict_on(const Plan& plan) const;
  [[nodiscard]] const Costs* archived(const Plan& plan) const;
  std::optional<EvaluatedPlan> separate(const Plan& plan, const Costs& costs, const EvaluatedPlan& from,
                                        double cutoff);
  [[nodiscard]] bool is_known_as(const Plan& plan, Verdict::Kind kind) const;
  bool make_feasible(Plan& plan, bool keep_sources);
  void stand_on(EvaluatedPlan evaluated);
  Plan with_sources(Plan plan, std::size_t kicks = 0);
  bool try_plan(const Plan& plan, Effect& effect);
  bool step_away_from(const Plan& parent);
  bool step();
  bool follow_forecasts(std::vector<Move> moves);
  bool try_single_changes();
  bool try_swaps();
  bool try_sources();
  SearchOutcome finish_descent();
  SearchOutcome conclude(const Plan& plan, Verdict::Kind kind);

  const Workspace& workspace_;
  const PlanSpace& space_;
  const Lessons& known_;
  Random random_;
  Recourse recourse_;
  SearchOutcome outcome_;
  PlanEvaluator evaluator_;
  Screens screens_;
  bool forecasts_;
  bool scrutinising_ = false;
  DontLookBits bits_;
  std::vector<Plan> path_;
  std::vector<std::size_t> site_order_;
  Effects effects_;
  std::vector<double> weights_;  ///< What each scenario's cost counts for when sources are chosen.
};

}  // namespace depotwise
