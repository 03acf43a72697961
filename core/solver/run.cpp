#include "depotwise/core/solver/run.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/exact/enumeration.hpp"
#include "depotwise/core/exact/prover.hpp"
#include "depotwise/core/search/dshga.hpp"
#include "depotwise/core/search/ranking.hpp"
#include "depotwise/core/solver/caveats.hpp"
#include "depotwise/core/solver/defaults.hpp"
#include "depotwise/core/solver/feasibility.hpp"
#include "depotwise/core/solver/report.hpp"
#include "depotwise/core/solver/shortfall.hpp"

namespace depotwise {

std::shared_ptr<const AmbiguitySet> Memory::ambiguity_set(const Ambiguity& ambiguity,
                                                          const Deadline& deadline) {
  for (const auto& [built_for, set] : sets_) {
    if (built_for == ambiguity) return set;
  }
  if (sets_.size() == 3) sets_.erase(sets_.begin());
  return sets_.emplace_back(ambiguity, make_ambiguity_set(ambiguity, graph.scenarios(), deadline)).second;
}

Run::Run(Memory& memory, const Objective& objective, const SolverOptions& options, const Control& control)
    : memory_(memory),
      objective_(objective),
      control_(control),
      deadline_(control.stop, options.time_limit_seconds),
      engine_(memory.graph, deadline_),
      measure_(make_risk_measure(objective.risk)),
      result_{.settings = with_defaults(options, memory.graph, objective)} {}

void Run::prepare() {
  std::shared_ptr<const AmbiguitySet> set = memory_.ambiguity_set(objective_.ambiguity, deadline_);
  result_.stats.degrees_of_freedom = set->degrees_of_freedom();
  incumbent_.emplace(*measure_, std::move(set), memory_.graph.scenarios().probabilities(), deadline_,
                     control_);
  workspace_.emplace(Workspace{memory_.space, engine_, result_.settings.recourse, *incumbent_,
                               memory_.archive, separation_is_costly(memory_.graph, objective_)});
}

std::optional<Costs> Run::price(const Plan& plan) {
  if (const Costs* known = memory_.archive.find(plan)) return *known;
  std::optional<Costs> costs = Recourse(engine_, result_.settings.recourse).price(plan);
  if (costs) memory_.archive.add(plan, *costs);
  return costs;
}

Result Run::solve() {
  try {
    if (control_.on_progress) control_.on_progress({});
    if (!memory_.feasible_plan) {
      Feasibility found = find_feasible_plan(memory_.space, engine_);
      memory_.feasible_plan = std::move(found.plan);
      result_.infeasibility = std::move(found.obstacle);
    }
    if (!result_.infeasibility) search_and_prove();
  } catch (const Interrupted&) {
    note_interruption();
  }
  return conclude();
}

/// A stop should find a plan in hand, so the first that is known to be feasible is separated at once. Returns
/// the seconds that its separation took.
double Run::take_first_plan() {
  std::vector<Plan> openers = result_.settings.initial_plans;
  if (memory_.feasible_plan) openers.push_back(*memory_.feasible_plan);
  for (const Plan& plan : openers) {
    incumbent_->count_plans(1);
    const std::optional<Costs> costs = memory_.space.admits(plan) ? price(plan) : std::nullopt;
    if (!costs) continue;
    const double began = deadline_.elapsed();
    incumbent_->challenge(plan, *costs);
    return deadline_.elapsed() - began;
  }
  return 0;
}

void Run::search_and_prove() {
  const SolverOptions& settings = result_.settings;
  prepare();
  incumbent_->begin(Phase::searching);
  const double separation_seconds = take_first_plan();
  // The best plan still has to be separated and reported when the search is stopped.
  const double report_seconds = report_effort(memory_.graph) / static_cast<double>(threads());
  settling_seconds_ = std::min(separation_seconds, deadline_.set_aside(separation_seconds + report_seconds));

  result_.stop_reason = run_dshga(*workspace_, settings);
  if (settings.method != Method::dshga) {
    attempt_proof();
  } else if (settings.local_search && worth_enumerating(memory_.graph, objective_, settings)) {
    enumerate_plans(*workspace_);
  }
}

void Run::attempt_proof() {
  const std::optional<ProofBudget> budget = proof_budget(memory_.graph, objective_, result_.settings);
  if (!budget) return;
  incumbent_->begin(Phase::proving);
  Proof& proof = result_.proof.emplace(Proof{.seconds = deadline_.elapsed()});
  if (incumbent_->best()) proof.search_objective = incumbent_->objective();
  prove(*workspace_, result_.settings.gap, *budget, proof);
  if (proof.complete) {
    result_.stop_reason = StopReason::proved;
  } else if (result_.settings.method == Method::exact) {
    result_.warnings.push_back(unproved_warning(memory_.space.free().size()));
  }
  if (proof.complete && !incumbent_->best()) {
    const std::string remedy =
        "Raise max_open or the budget, or set a shortage_cost so that demand may go unmet.";
    result_.infeasibility = {"max_open_and_budget",
                             "No plan within the limits can serve every scenario. " + remedy, remedy};
  }
}

Result Run::evaluate(const Plan& plan) {
  try {
    result_.stop_reason = StopReason::evaluated;
    result_.infeasibility = broken_limit(memory_.graph.network(), plan);
    if (result_.infeasibility) return conclude();
    if (const std::optional<Costs> costs = price(plan)) {
      prepare();
      incumbent_->count_plans(1);
      incumbent_->challenge(plan, *costs);
    } else {
      result_.infeasibility = explain_shortfall(memory_.graph, plan, "With this plan", deadline_);
    }
  } catch (const Interrupted&) {
    note_interruption();
  }
  return conclude();
}

std::optional<double> Run::objective_of(const Plan& plan, double cutoff) {
  try {
    const std::optional<Costs> costs = memory_.space.admits(plan) ? price(plan) : std::nullopt;
    if (!costs) return std::nullopt;
    prepare();
    return exact_objective(*costs, *workspace_, cutoff);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

std::vector<RankedPlan> Run::best_plans(std::size_t count) {
  std::vector<RankedPlan> ranked;
  try {
    prepare();
    rank_plans(*workspace_, count, ranked);
  } catch (const Interrupted&) {
    // Those ranked so far stand.
  }
  return ranked;
}

void Run::note_interruption() {
  constexpr double moment_seconds = 0.6;
  const bool cancelled = deadline_.cancelled();
  result_.stop_reason = cancelled ? StopReason::cancelled : StopReason::time_limit;
  if (incumbent_) incumbent_->settle_lead(moment_seconds + (cancelled ? 0 : settling_seconds_));
}

Result Run::conclude() {
  const Scenarios& scenarios = memory_.graph.scenarios();
  if (result_.proof) result_.proof->seconds = deadline_.elapsed() - result_.proof->seconds;
  if (result_.infeasibility) {
    result_.status = Status::infeasible;
    result_.stop_reason = StopReason::proved;
  } else if (incumbent_ && incumbent_->best()) {
    incumbent_->begin(Phase::reporting);
    const PlanReport& report = result_.best.emplace(report_on(*incumbent_->best(), memory_.graph, *measure_));
    engine_.count(scenarios.size() + 1);
    result_.status = result_.stop_reason == StopReason::proved ? Status::optimal : Status::feasible;
    if (const std::optional<double> bound = incumbent_->progress().lower_bound) {
      result_.lower_bound = std::min(*bound, report.objective);
      result_.gap = relative_gap(report.objective, *bound);
    }
    if (result_.proof) {
      const double before = result_.proof->search_objective.value_or(unlimited);
      result_.proof->improved = incumbent_->objective() < before - tie_tolerance(before);
    }
    if (auto warning =
            shrunken_set_warning(objective_.ambiguity, scenarios, *result_.stats.degrees_of_freedom))
      result_.warnings.push_back(std::move(*warning));
    if (result_.stop_reason != StopReason::evaluated) {
      for (Warning& warning : choice_warnings(report, objective_.risk, *workspace_))
        result_.warnings.push_back(std::move(warning));
    }
  }
  if (incumbent_) {
    result_.history = incumbent_->history();
    result_.stats.generations = incumbent_->progress().generation;
    result_.stats.plans_evaluated = incumbent_->plans_evaluated();
  }
  result_.stats.scenarios = scenarios.size();
  result_.stats.lp_solves = engine_.lp_solves();
  result_.stats.seconds = deadline_.elapsed();
  return std::move(result_);
}

}  // namespace depotwise
