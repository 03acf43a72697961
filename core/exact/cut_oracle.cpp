#include "depotwise/core/exact/cut_oracle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/runtime/parallel.hpp"

namespace depotwise {

CutOracle::CutOracle(const Workspace& workspace)
    : workspace_(workspace),
      engine_(workspace.engine.graph(), workspace.engine.deadline(), Linking::strong),
      bases_(engine_.graph().scenarios().size()),
      cuts_(bases_.size()),
      recourse_(bases_.size()),
      set_(workspace.incumbent.start().set->clone()),
      worst_(workspace.incumbent.start().worst.distribution) {
  for (const Center& center : workspace.space.network().centers)
    fixed_costs_.slopes.push_back(center.fixed_cost);
}

CutOracle::~CutOracle() = default;

void CutOracle::solve_scenarios(std::span<const double> opening) {
  parallel_ranges(bases_.size(), (engine_.grain() + 3) / 4, [&](std::size_t begin, std::size_t end) {
    engine_.deadline().check();
    NetworkSimplex& kernel = engine_.kernel();
    CutMaker maker(engine_.graph());
    for (std::size_t s = begin; s < end; ++s) {
      recourse_[s] = kernel.solve(s, opening, bases_[s]);
      cuts_[s] =
          recourse_[s] ? maker.optimality(s, kernel.potentials()) : maker.feasibility(s, kernel.starved());
      // A warm start can keep a forbidding cost in its prices after the flow has left it. The cut is then all
      // cancellation, and a cold start does better.
      if (recourse_[s] &&
          cuts_[s].steepest() > 1e3 * (std::abs(*recourse_[s]) + engine_.graph().full_revenue(s)) &&
          kernel.solve(s, opening, {})) {
        cuts_[s] = maker.optimality(s, kernel.potentials());
      }
      kernel.save(bases_[s]);
    }
  });
  workspace_.engine.count(bases_.size());
}

/// Any p in the set gives a valid cut. Only at a plan must it be the very worst, so that the cut closes the
/// gap.
Minorant CutOracle::weigh(const Costs& costs, bool exactly) {
  const RiskMeasure& measure = workspace_.incumbent.measure();
  const CostProfile profile(costs);
  if (measure.convex_in_plan()) {
    Separation separation(profile, measure, *set_, engine_.deadline(), std::move(worst_));
    exactly ? separation.solve() : separation.estimate();
    worst_ = separation.worst().distribution;
  } else {
    worst_ = set_->maximise(profile.values(), unlimited, engine_.deadline());
  }
  return measure.minorant(profile, worst_, *floor_);
}

/// Keeps forbidding fixed costs out of the slopes, where they would drown the rest. A forced center's goes
/// into the constant, and no other need be more than would put any plan well past the incumbent.
void CutOracle::condition(Cut& cut) const {
  const std::vector<Center>& centers = workspace_.space.network().centers;
  for (std::size_t j = 0; j < centers.size(); ++j) {
    if (centers[j].status == CenterStatus::open) cut.constant += cut.slopes[j];
    if (centers[j].status != CenterStatus::candidate) cut.slopes[j] = 0;
  }
  const double best = workspace_.incumbent.objective();
  const double enough = 2 * std::max(best - cut.lowest(), 0.0) + std::abs(best) + 1;
  for (double& slope : cut.slopes) slope = std::min(slope, enough);
}

Probe CutOracle::probe(std::span<const double> opening) {
  ++probes_;
  solve_scenarios(opening);
  const Cut* deepest = nullptr;
  for (std::size_t s = 0; s < cuts_.size(); ++s) {
    if (!recourse_[s] && (deepest == nullptr || cuts_[s].at(opening) > deepest->at(opening)))
      deepest = &cuts_[s];
  }
  if (deepest != nullptr) return {*deepest};

  Costs costs(recourse_.size());
  std::transform(recourse_.begin(), recourse_.end(), costs.begin(),
                 [](std::optional<double> cost) { return *cost; });
  if (!floor_) floor_.emplace(costs);
  const double fixed = fixed_costs_.at(opening);
  for (double& cost : costs) cost += fixed;

  const Minorant minorant = weigh(
      costs, std::all_of(opening.begin(), opening.end(), [](double beta) { return beta == 0 || beta == 1; }));
  Cut cut{minorant.constant};
  double fixed_weight = minorant.fixed_weight;
  for (std::size_t s = 0; s < cuts_.size(); ++s) {
    cut.add(cuts_[s], minorant.weights[s]);
    fixed_weight += minorant.weights[s];
  }
  cut.add(fixed_costs_, fixed_weight);
  condition(cut);
  return {std::move(cut), std::move(costs)};
}

}  // namespace depotwise
