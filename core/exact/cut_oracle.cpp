#include "depotwise/core/exact/cut_oracle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {

CutOracle::CutOracle(const Workspace& workspace)
    : workspace_(workspace),
      recourse_(workspace.engine, Linking::strong),
      set_(workspace.incumbent.start().set->clone()),
      worst_(workspace.incumbent.start().worst.distribution) {}

/// Any p in the set gives a valid cut. Only at a plan must it be the very worst, so that the cut closes the
/// gap.
void CutOracle::find_worst_case(const CostProfile& costs, bool exactly) {
  const RiskMeasure& measure = workspace_.incumbent.measure();
  if (measure.convex_in_plan()) {
    Separation separation(costs, measure, *set_, workspace_.engine.deadline(), std::move(worst_));
    exactly ? separation.solve() : separation.estimate();
    worst_ = separation.worst().distribution;
  } else {
    worst_ = set_->maximise(costs.values(), unlimited, workspace_.engine.deadline());
  }
}

Cut CutOracle::weigh(const CostProfile& costs, const std::function<const Cut&(std::size_t)>& cut_of) const {
  const Minorant minorant = workspace_.incumbent.measure().minorant(costs, worst_, *floor_);
  Cut cut{minorant.constant};
  double fixed_weight = minorant.fixed_weight;
  for (std::size_t s = 0; s < costs.size(); ++s) {
    cut.add(cut_of(s), minorant.weights[s]);
    fixed_weight += minorant.weights[s];
  }
  cut.add(workspace_.space.program().first_stage.cost, fixed_weight);
  condition(cut);
  return cut;
}

/// Keeps forbidding fixed costs out of the slopes, where they would drown the rest. A forced site's goes
/// into the constant, and no other need be more than would put any plan well past the incumbent.
void CutOracle::condition(Cut& cut) const {
  const PlanSpace& space = workspace_.space;
  for (std::size_t flag = 0; flag < cut.slopes.size(); ++flag) {
    if (space.narrowest()[flag]) cut.constant += cut.slopes[flag];
    if (space.narrowest()[flag] == space.widest()[flag]) cut.slopes[flag] = 0;
  }
  const double best = workspace_.incumbent.objective();
  const double enough = 2 * std::max(best - cut.lowest(), 0.0) + std::abs(best) + 1;
  for (double& slope : cut.slopes) slope = std::min(slope, enough);
}

Probe CutOracle::probe(std::span<const double> opening) {
  ++probes_;
  std::vector<Cut> cuts;
  const std::vector<std::optional<double>> recourse = recourse_.probe(opening, &cuts);
  const Cut* deepest = nullptr;
  for (std::size_t s = 0; s < cuts.size(); ++s) {
    if (!recourse[s] && (deepest == nullptr || cuts[s].at(opening) > deepest->at(opening)))
      deepest = &cuts[s];
  }
  if (deepest != nullptr) return {*deepest};

  Costs costs(recourse.size());
  std::transform(recourse.begin(), recourse.end(), costs.begin(),
                 [](std::optional<double> cost) { return *cost; });
  if (!floor_) floor_.emplace(costs);
  const FirstStage& first_stage = workspace_.space.program().first_stage;
  const double fixed = first_stage.cost_at(opening);
  for (double& cost : costs) cost += fixed;

  const CostProfile profile(costs);
  find_worst_case(profile, std::ranges::all_of(opening, [](double beta) { return beta == 0 || beta == 1; }));
  Cut cut = weigh(profile, [&](std::size_t s) -> const Cut& { return cuts[s]; });
  const std::size_t entries = cuts.size() * opening.size();
  recent_.push_back(std::move(cuts));
  if (recent_.size() > std::min(tuning::probes_recombined, tuning::slopes_recombined / entries))
    recent_.pop_front();
  return {std::move(cut), std::move(costs)};
}

std::optional<Cut> CutOracle::recombine(std::span<const double> point) {
  if (recent_.size() < 2 || recent_.front().size() < 2) return std::nullopt;
  const std::vector<std::size_t> support = support_of(point);
  const double fixed = workspace_.space.program().first_stage.cost_at(point);
  Costs costs(recent_.front().size(), -unlimited);
  std::vector<const Cut*> highest(costs.size());
  for (const std::vector<Cut>& cuts : recent_) {
    for (std::size_t s = 0; s < costs.size(); ++s) {
      const double cost = fixed + cuts[s].at(point, support);
      if (cost <= costs[s]) continue;
      costs[s] = cost;
      highest[s] = &cuts[s];
    }
  }
  return weigh(CostProfile(costs), [&](std::size_t s) -> const Cut& { return *highest[s]; });
}

}  // namespace depotwise
