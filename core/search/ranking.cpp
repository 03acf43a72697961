#include "depotwise/core/search/ranking.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace depotwise {

std::optional<double> exact_objective(const Costs& costs, const Workspace& workspace, double cutoff) {
  const Incumbent& incumbent = workspace.incumbent;
  Appraiser appraiser(incumbent.measure(), workspace.engine.deadline(), Appraiser::Depth::exact);
  return appraiser.appraise({}, costs, incumbent.start(), cutoff) ? std::optional(appraiser.bound())
                                                                  : std::nullopt;
}

void rank_plans(const Workspace& workspace, std::size_t count, std::vector<RankedPlan>& ranked) {
  if (count == 0) return;
  std::set<Plan> seen;
  const auto consider = [&](const Plan& plan, const Costs& costs) {
    workspace.engine.deadline().check();
    const double last = ranked.size() < count ? unlimited : ranked.back().objective;
    const std::optional<double> objective = exact_objective(costs, workspace, last + tie_tolerance(last));
    if (!objective) return;
    // The leader's worst case is the best start for the rest.
    if (*objective < workspace.incumbent.objective()) workspace.incumbent.challenge(plan, costs);
    const auto beaten = [&](const RankedPlan& other) {
      return beats(plan, *objective, other.plan, other.objective);
    };
    ranked.insert(std::find_if(ranked.begin(), ranked.end(), beaten), {plan, *objective});
    if (ranked.size() > count) ranked.pop_back();
  };

  // Taking the plans in order of their nominal objective tightens the cutoff early.
  const std::span<const double> q = workspace.engine.graph().scenarios().probabilities();
  std::vector<std::pair<double, Plan>> met;
  for (const auto& [plan, costs] : workspace.archive) {
    if (within_limits(workspace.space.network(), plan))
      met.emplace_back(workspace.incumbent.measure().objective(CostProfile(costs), q), plan);
    seen.insert(plan);
  }
  std::sort(met.begin(), met.end());
  for (const auto& [nominal, plan] : met) consider(plan, *workspace.archive.find(plan));

  std::set<Plan> expanded;
  Recourse recourse(workspace.engine, workspace.recourse);
  const auto fresh = [&](const RankedPlan& entry) { return !expanded.contains(entry.plan); };
  for (auto next = ranked.begin(); next != ranked.end();
       next = std::find_if(ranked.begin(), ranked.end(), fresh)) {
    const Plan& centre = *expanded.insert(next->plan).first;
    recourse.anchor(centre);
    for (const std::size_t j : workspace.space.free()) {
      const Plan plan = flipped(centre, j);
      if (!workspace.space.admits(plan) || !seen.insert(plan).second) continue;
      if (const std::optional<Costs> costs = recourse.price(plan)) consider(plan, *costs);
    }
  }
}

}  // namespace depotwise
