// How a run ends: the last audit, the report, the bound and the warnings.
#include <algorithm>

#include "depotwise/core/search/tuning.hpp"
#include "depotwise/core/solver/caveats.hpp"
#include "depotwise/core/solver/cost_caveats.hpp"
#include "depotwise/core/solver/report.hpp"
#include "depotwise/core/solver/run.hpp"

namespace depotwise {

/// Of the best plan if there is time for it, and otherwise the first audit, if any.
std::optional<Audit> Run::final_audit() {
  if (on_stop_ == OnStop::abandon && limit_.cancelled()) return std::nullopt;
  if (first_audit_ && !first_audit_->usable()) first_audit_.reset();
  if (!incumbent_ || !incumbent_->best()) return limit_.cancelled() ? std::nullopt : std::move(first_audit_);

  const Plan& plan = incumbent_->best()->plan;
  const double unchecked_seconds = tuning::report_evaluations * evaluation_seconds_;
  const bool audited = first_audit_ && first_audit_->plan == plan;
  if (audited && (memory_.stage().is_clp() || limit_.remaining() < unchecked_seconds || limit_.cancelled()))
    return std::move(first_audit_);

  // Clp's checks end when there is only just time for the rest, or soon after a stop request.
  incumbent_->begin(Phase::reporting);
  const Deadline end = limit_.moved_by(tuning::report_grace);
  const Deadline checks =
      limit_.cancelled() ? Deadline({}, tuning::checks_after_cancel) : end.moved_by(-unchecked_seconds);
  Audit audit =
      audit_plan(memory_.stage(), plan, checks, on_stop_ == OnStop::abandon ? end : end.without_stop());
  engine_.count(audit.sample.size() + 1);
  if (audit.failed_scenario)
    throw std::runtime_error("the plan to report cannot serve " +
                             describe_scenario(memory_.program, *audit.failed_scenario));
  if (audit.sample.size() == memory_.program.scenarios.size() && audit.usable()) return audit;

  solution_.stop_reason = limit_.cancelled() ? StopReason::cancelled : StopReason::time_limit;
  if (limit_.cancelled() && on_stop_ == OnStop::abandon) return std::nullopt;
  return audited || !audit.usable() ? std::move(first_audit_) : std::move(audit);
}

void Run::report(const Audit& audit) {
  const Program& program = memory_.program;
  const bool whole = audit.sample.size() == program.scenarios.size();
  bool robust = true;
  if (whole && incumbent_ && incumbent_->best() && incumbent_->best()->plan == audit.plan) {
    report_on(program, audit, *incumbent_->best(), *measure_, solution_);
  } else {
    const Scenarios sample = program.scenarios.subset(audit.sample);
    const auto separate = [&](const Ambiguity& ambiguity, const Deadline& deadline) {
      const std::span<const double> q = sample.probabilities();
      // g++ 12 destroys a nested aggregate twice if a later member's initialiser throws.
      std::shared_ptr<const AmbiguitySet> set = make_ambiguity_set(ambiguity, sample, deadline);
      const EvaluatedPlan start{.worst = {unlimited, {q.begin(), q.end()}}, .set = std::move(set)};
      return *PlanEvaluator(*measure_, deadline, PlanEvaluator::Depth::exact)
                  .evaluate(audit.plan, audit.costs, start, unlimited);
    };
    try {
      report_on(program, audit, separate(objective_.ambiguity, Deadline({}, tuning::separation_grace)),
                *measure_, solution_);
    } catch (const Interrupted&) {
      robust = false;
      report_on(program, audit, separate({.type = AmbiguityType::nominal}, {}), *measure_, solution_);
    }
  }
  const bool hurried = solution_.stop_reason == StopReason::time_limit && first_audit_ && !searched_;
  if (hurried || !whole || !robust) {
    const bool sketched = !searched_ && solution_.settings.initial_plans.empty() && !evaluating_;
    solution_.warnings.push_back(no_search_warning(program, {&audit, sketched, robust}, evaluation_seconds_));
  } else {
    add_bound();
  }
}

void Run::add_bound() {
  if (!incumbent_ || !incumbent_->progress().lower_bound) return;
  const double bound = *incumbent_->progress().lower_bound;
  solution_.lower_bound = std::min(bound, solution_.best->objective);
  solution_.gap = relative_gap(solution_.best->objective, bound);
}

void Run::add_warnings(const Audit& audit) {
  const auto add = [&](std::optional<Warning> warning) {
    if (warning) solution_.warnings.push_back(std::move(*warning));
  };
  const Scenarios& scenarios = memory_.program.scenarios;
  if (solution_.stats.degrees_of_freedom)
    add(shrunken_set_warning(objective_.ambiguity, scenarios, *solution_.stats.degrees_of_freedom));
  const std::size_t before = solution_.warnings.size();
  if (searched_ && audit.sample.size() == scenarios.size()) {
    for (Warning& warning : choice_warnings(*solution_.best, objective_.risk, *workspace_))
      add(std::move(warning));
  }
  add(cheap_shortage_warning(space_, audit,
                             searched_ && !is_narrowed() && solution_.warnings.size() == before));
  add(unreachable_demand_warning(space_, audit));
  add(forbidding_cost_warning(memory_.program, audit));
  add(unchecked_warning(audit));
}

Solution Run::conclude() {
  if (solution_.proof) {
    const double before = solution_.proof->search_objective.value_or(unlimited);
    solution_.proof->improved = !proof_leads_ && incumbent_->objective() < before - tie_tolerance(before);
  }
  if (solution_.infeasibility) {
    solution_.status = Status::infeasible;
    solution_.stop_reason = StopReason::proved;
  } else if (const std::optional<Audit> audit = final_audit()) {
    solution_.status = solution_.stop_reason == StopReason::proved ? Status::optimal : Status::feasible;
    report(*audit);
    add_warnings(*audit);
  } else if (limit_.cancelled()) {
    solution_.stop_reason = StopReason::cancelled;
  } else if (solution_.stop_reason == StopReason::time_limit) {
    solution_.warnings.push_back(
        no_search_warning(memory_.program, {}, std::max(evaluation_seconds_, workload_.evaluation_effort())));
  }
  if (incumbent_) {
    solution_.history = incumbent_->history();
    solution_.stats.generations = incumbent_->progress().generation;
    solution_.stats.plans_evaluated = incumbent_->plans_evaluated();
  }
  solution_.stats.scenarios = memory_.program.scenarios.size();
  solution_.stats.lp_solves = engine_.lp_solves();
  solution_.stats.seconds = limit_.elapsed();
  return std::move(solution_);
}

}  // namespace depotwise
