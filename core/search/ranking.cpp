#include "depotwise/core/search/ranking.hpp"

#include <algorithm>
#include <set>

#include "depotwise/core/search/sourcing.hpp"

namespace depotwise {
namespace {

/// The plans that one change of a site makes of this one.
std::vector<Plan> neighbours_of(const Workspace& workspace, const Plan& plan) {
  const PlanSpace& space = workspace.space;
  Random random(1);
  std::vector<Plan> neighbours;
  for (const std::size_t site : space.free_sites()) {
    for (const Option option : space.options(site)) {
      const Change change{site, option};
      if (!space.is_move(plan, change)) continue;
      neighbours.push_back(with_good_sources(space, workspace.engine, space.moved(plan, {change, change}),
                                             space.program().scenarios.probabilities(), random));
    }
  }
  return neighbours;
}

}  // namespace

std::optional<double> exact_objective(const Costs& costs, const Workspace& workspace, double cutoff) {
  const Incumbent& incumbent = workspace.incumbent;
  PlanEvaluator evaluator(incumbent.measure(), workspace.engine.deadline(), PlanEvaluator::Depth::exact);
  return evaluator.evaluate({}, costs, incumbent.start(), cutoff) ? std::optional(evaluator.bound())
                                                                  : std::nullopt;
}

void rank_plans(const Workspace& workspace, std::size_t count, std::vector<RankedPlan>& ranked) {
  if (count == 0) return;
  const Decisions& decisions = workspace.space.decisions();
  const auto consider = [&](const Plan& plan, const Costs& costs) {
    workspace.engine.deadline().check();
    const double last = ranked.size() < count ? unlimited : ranked.back().objective;
    const std::optional<double> objective = exact_objective(costs, workspace, last + tie_tolerance(last));
    if (!objective) return;
    // The leader's worst case is the best start for the rest.
    if (*objective < workspace.incumbent.objective()) workspace.incumbent.challenge(plan, costs);
    const auto beaten = [&](const RankedPlan& other) {
      return beats(decisions, plan, *objective, other.plan, other.objective);
    };
    const auto twin = std::ranges::find_if(
        ranked, [&](const RankedPlan& other) { return decisions.same_sites(plan, other.plan); });
    if (twin != ranked.end() && !beaten(*twin)) return;
    if (twin != ranked.end()) ranked.erase(twin);
    ranked.insert(std::ranges::find_if(ranked, beaten), {plan, *objective});
    if (ranked.size() > count) ranked.pop_back();
  };

  // Taking the plans in order of their nominal objective tightens the cutoff early.
  const std::span<const double> q = workspace.engine.program().scenarios.probabilities();
  std::set<Plan> seen;
  std::vector<std::pair<double, Plan>> met;
  for (const auto& [plan, costs] : workspace.archive) {
    if (workspace.space.allows(plan))
      met.emplace_back(workspace.incumbent.measure().objective(CostProfile(costs), q), plan);
    seen.insert(plan);
  }
  std::sort(met.begin(), met.end());
  for (const auto& [nominal, plan] : met) consider(plan, *workspace.archive.find(plan));

  std::set<Plan> expanded;
  Recourse recourse(workspace.engine);
  const auto fresh = [&](const RankedPlan& entry) { return !expanded.contains(entry.plan); };
  for (auto next = ranked.begin(); next != ranked.end(); next = std::ranges::find_if(ranked, fresh)) {
    const Plan& middle = *expanded.insert(next->plan).first;
    if (recourse.keeps_warm_starts()) recourse.anchor(middle);
    for (const Plan& plan : neighbours_of(workspace, middle)) {
      if (!workspace.space.admits(plan) || !seen.insert(plan).second) continue;
      if (const std::optional<Costs> costs = recourse.evaluate(plan)) consider(plan, *costs);
    }
  }
}

}  // namespace depotwise
