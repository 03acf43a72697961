#include "depotwise/core/solver/run.hpp"

#include <algorithm>
#include <utility>

#include "depotwise/core/exact/enumeration.hpp"
#include "depotwise/core/search/dshga.hpp"
#include "depotwise/core/search/ranking.hpp"
#include "depotwise/core/search/repair.hpp"
#include "depotwise/core/search/tuning.hpp"
#include "depotwise/core/solver/caveats.hpp"
#include "depotwise/core/solver/feasibility.hpp"
#include "depotwise/core/solver/limits.hpp"
#include "depotwise/core/solver/shortfall.hpp"
#include "depotwise/core/solver/sketch.hpp"

namespace depotwise {

Run::Run(Memory& memory, const PlanSpace& space, const Objective& objective, const SolverOptions& options,
         const Control& control, OnStop on_stop)
    : memory_(memory),
      space_(space),
      objective_(objective),
      control_(control),
      on_stop_(on_stop),
      limit_(control.stop, options.time_limit_seconds),
      deadline_(limit_),
      engine_(memory.stage(options.recourse), deadline_),
      measure_(make_risk_measure(objective.risk, memory.program.scenarios.varying().empty())),
      workload_(space, engine_.stage(), objective, *measure_),
      proof_leads_(workload_.proof_leads(options)) {
  solution_.settings = workload_.with_defaults(options);
}

bool Run::is_large() const {
  return workload_.descent_effort() >
         std::min(tuning::sketch_above_effort, solution_.settings.time_limit_seconds.value_or(unlimited) / 2);
}

/// Any time at all is enough to start on, as the grace for the report is left.
void Run::check_start() const {
  if (limit_.cancelled() || solution_.settings.time_limit_seconds == 0.0) throw Interrupted();
}

void Run::prepare() {
  if (incumbent_) return;
  std::shared_ptr<const AmbiguitySet> set = memory_.ambiguity_set(objective_.ambiguity, deadline_);
  solution_.stats.degrees_of_freedom = set->degrees_of_freedom();
  incumbent_.emplace(space_.decisions(), *measure_, std::move(set), memory_.program.scenarios.probabilities(),
                     deadline_, control_);
  workspace_.emplace(Workspace{space_, engine_, *incumbent_, memory_.archive,
                               workload_.separation_is_costly(), workload_.separation_is_cheap()});
}

std::optional<Costs> Run::costs_of(const Plan& plan) {
  if (const Costs* known = memory_.archive.find(plan)) return *known;
  const double began = limit_.elapsed();
  std::optional<Costs> costs = Recourse(engine_).evaluate(plan);
  if (!costs) return std::nullopt;
  memory_.archive.add(plan, *costs);
  evaluation_seconds_ = limit_.elapsed() - began;
  return costs;
}

Solution Run::solve() {
  try {
    if (control_.on_progress) control_.on_progress({});
    search_and_prove();
  } catch (const Interrupted&) {
    note_interruption();
  }
  return conclude();
}

void Run::search_and_prove() {
  SolverOptions settings = solution_.settings;
  for (Plan& plan : settings.initial_plans) plan = space_.normalised(plan);
  check_start();

  std::optional<Plan> hint;
  std::vector<Plan> openers = settings.initial_plans;
  if (is_large()) {
    if (openers.empty()) hint = plan_from_sketch();
    if (hint) openers.push_back(*hint);
    if (settings.time_limit_seconds && !openers.empty() && open_with(openers.front()))
      openers = {first_audit_->plan};
  }
  take_first_plan(openers);
  if (solution_.infeasibility) return;

  // The best plan still has to be separated and reported when the search is stopped.
  const double unchecked = tuning::report_evaluations * evaluation_seconds_ + separation_seconds_;
  const double checks = engine_.stage().is_clp()
                            ? 0
                            : tuning::checked_report_evaluations * workload_.evaluation_effort() /
                                  static_cast<double>(threads());
  deadline_ = limit_.moved_by(
      -std::max(unchecked, std::min(unchecked + checks, settings.time_limit_seconds.value_or(0) / 2)));
  if (first_audit_ && deadline_.remaining() < evaluation_seconds_) throw Interrupted();
  searched_ = true;
  if (proof_leads_) {
    for (const Plan& plan : settings.initial_plans) take(plan);
    attempt_proof();
    if (solution_.proof->complete || incumbent_->best()) return;
    // A search can repair its way to a first plan, where the proof has found none.
    settings.generations = solution_.settings.generations = tuning::most_generations;
    incumbent_->begin(Phase::searching);
    solution_.stop_reason = run_dshga(*workspace_, settings, hint);
    return;
  }
  solution_.stop_reason = run_dshga(*workspace_, settings, hint);
  if (settings.method != Method::dshga) {
    attempt_proof();
  } else if (settings.local_search && workload_.worth_enumerating()) {
    enumerate_plans(*workspace_);
  }
}

/// The plan that a short proof finds, without a report.
std::optional<Plan> Run::search_briefly() {
  try {
    take_first_plan({});
    Proof proof;
    if (!solution_.infeasibility)
      prove(*workspace_, objective_, tuning::sketch_gap,
            {.cut_rounds = tuning::sketch_rounds, .seed = solution_.settings.seed}, proof);
  } catch (const Interrupted&) {
    note_interruption();
  }
  return incumbent_ && incumbent_->best() ? std::optional(incumbent_->best()->plan) : std::nullopt;
}

std::optional<Plan> Run::plan_from_sketch() {
  const SupplyChain chain =
      sketch_of(memory_.program,
                memory_.stage().is_clp() ? tuning::sketch_customers_for_clp : tuning::sketch_customers);
  const Scenarios mean(chain);
  Memory memory(chain, mean);
  const Objective expected_cost{{.type = AmbiguityType::nominal}, {.lambda = 1}};
  SolverOptions options{.seed = solution_.settings.seed};
  if (solution_.settings.time_limit_seconds)
    options.time_limit_seconds =
        std::max(tuning::sketch_share_of_limit * limit_.remaining(), tuning::report_grace / 3);
  const Control control{control_.stop};
  std::optional<Plan> plan =
      Run(memory, memory.whole_space(), expected_cost, options, control).search_briefly();

  Random random(options.seed);
  std::optional<double> seconds = options.time_limit_seconds;
  if (seconds) *seconds /= 2;
  const Deadline for_sources(control_.stop, seconds);
  return plan && repair(space_, RecourseEngine(engine_.stage(), for_sources), *plan, {}, random)
             ? plan
             : std::nullopt;
}

/// Returns false if the plan cannot serve a scenario. Throws Interrupted if there was no time to try them
/// all.
bool Run::audit_first(const Plan& plan) {
  // Clp's checks wait for the last report, as nobody knows yet how much time they could have.
  Audit audit = audit_plan(memory_.stage(), plan, Deadline({}, 0), limit_.moved_by(tuning::report_grace),
                           evaluating_ ? 0 : tuning::report_overtime);
  engine_.count(audit.sample.size() + 1);
  const std::size_t count = memory_.program.scenarios.size();
  const bool failed = audit.failed_scenario.has_value();
  evaluation_seconds_ =
      audit.seconds * static_cast<double>(count + 1) / static_cast<double>(audit.sample.size() + 1);
  first_audit_ = std::move(audit);
  if (failed) return false;
  if (first_audit_->sample.size() < count) throw Interrupted();
  memory_.archive.add(plan, first_audit_->costs);
  return true;
}

/// Audits the plan, or the nearest that serves every scenario. Returns whether it found one.
bool Run::open_with(Plan plan) {
  constexpr RepairRounds rounds{.most_cuts = 8, .first_as_it_is = true};
  Random random(solution_.settings.seed);
  std::vector<Cut> cuts;
  return repair_until_served(space_, engine_, plan, cuts, random, rounds, [&] {
    if (audit_first(plan)) return true;
    const std::size_t failed = *std::exchange(first_audit_, std::nullopt)->failed_scenario;
    if (std::optional<Cut> cut = cut_off(engine_, plan, failed)) cuts.push_back(std::move(*cut));
    return false;
  });
}

/// Challenges the incumbent with the plan. Returns whether it is feasible.
bool Run::take(const Plan& plan) {
  const std::optional<Costs> costs = space_.admits(plan) ? costs_of(plan) : std::nullopt;
  if (!costs) return false;
  prepare();
  incumbent_->begin(Phase::searching);
  incumbent_->count_plans(1);
  const double began = limit_.elapsed();
  incumbent_->challenge(plan, *costs);
  separation_seconds_ = std::max(separation_seconds_, limit_.elapsed() - began);
  return true;
}

/// A stop should find a plan in hand, so the first that is known to be feasible is separated at once. If
/// there is none, this finds out why.
void Run::take_first_plan(const std::vector<Plan>& openers) {
  if (std::ranges::none_of(openers, [&](const Plan& plan) { return take(plan); })) {
    Feasibility found = !is_narrowed() && memory_.feasible_plan
                            ? Feasibility{memory_.feasible_plan}
                            : find_feasible_plan(space_, engine_, is_narrowed());
    solution_.infeasibility = std::move(found.obstacle);
    if (solution_.infeasibility) return;
    if (!is_narrowed()) memory_.feasible_plan = found.plan;
    if (found.plan) take(*found.plan);
  }
  prepare();
}

void Run::attempt_proof() {
  const std::optional<ProofBudget> budget = workload_.proof_budget(solution_.settings);
  if (!budget) return;
  incumbent_->begin(Phase::proving);
  Proof& proof = solution_.proof.emplace();
  if (incumbent_->best() && !proof_leads_) proof.search_objective = incumbent_->objective();
  prove(*workspace_, objective_, solution_.settings.gap, *budget, proof);
  if (proof.complete) {
    solution_.stop_reason = StopReason::proved;
  } else if (solution_.settings.method == Method::exact) {
    solution_.warnings.push_back(unproved_warning(space_));
  }
  if (proof.complete && !incumbent_->best()) {
    const bool sourced = !space_.free_sources().empty();
    solution_.infeasibility =
        with_remedy({sourced ? "single_source" : "max_open_and_budget",
                     sourced ? "No choice of sources within the limits can serve every scenario."
                             : "No plan within the limits can serve every scenario."},
                    std::string(sourced ? "Add capacity, raise" : "Raise") +
                        " max_open or the budget, or set a shortage_cost so that demand may go unmet.");
  }
}

Solution Run::evaluate(const Plan& plan) {
  try {
    evaluating_ = true;
    solution_.stop_reason = StopReason::evaluated;
    solution_.infeasibility = broken_limit(memory_.program, plan);
    if (solution_.infeasibility) return conclude();
    check_start();
    // Under a tight limit the audit comes first, so that a sample of the scenarios is still reported.
    const bool tight =
        tuning::checked_report_evaluations * workload_.evaluation_effort() > limit_.remaining();
    if (tight && !audit_first(plan)) first_audit_.reset();
    if (const std::optional<Costs> costs = costs_of(plan)) {
      prepare();
      incumbent_->count_plans(1);
      incumbent_->challenge(plan, *costs);
    } else {
      solution_.infeasibility = explain_shortfall(memory_.program, plan, "With this plan", deadline_);
    }
  } catch (const Interrupted&) {
    note_interruption();
  }
  return conclude();
}

std::optional<bool> Run::has_feasible_plan() {
  try {
    const Feasibility found = find_feasible_plan(space_, engine_, is_narrowed());
    return found.plan || found.obstacle ? std::optional(found.plan.has_value()) : std::nullopt;
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

std::optional<double> Run::objective_of(const Plan& plan, double cutoff) {
  try {
    const std::optional<Costs> costs = space_.admits(plan) ? costs_of(plan) : std::nullopt;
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
  const bool cancelled = limit_.cancelled();
  solution_.stop_reason = cancelled ? StopReason::cancelled : StopReason::time_limit;
  if (incumbent_ && !(cancelled && on_stop_ == OnStop::abandon))
    incumbent_->settle_lead(tuning::settling_seconds +
                            (cancelled ? tuning::settling_seconds : separation_seconds_));
}

}  // namespace depotwise
