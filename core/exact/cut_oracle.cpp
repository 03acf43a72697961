#include "depotwise/core/exact/cut_oracle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

/// The cut of the scenario that falls furthest short, if any does.
std::optional<Cut> deepest_failure(std::span<const std::optional<double>> costs, std::span<const Cut> cuts,
                                   std::span<const double> opening) {
  const Cut* deepest = nullptr;
  for (std::size_t s = 0; s < cuts.size(); ++s) {
    if (!costs[s] && (deepest == nullptr || cuts[s].at(opening) > deepest->at(opening))) deepest = &cuts[s];
  }
  return deepest == nullptr ? std::nullopt : std::optional(*deepest);
}

std::vector<const Cut*> addresses_of(std::span<const Cut> cuts) {
  std::vector<const Cut*> addresses;
  for (const Cut& cut : cuts) addresses.push_back(&cut);
  return addresses;
}

bool is_whole(std::span<const double> opening) {
  return std::ranges::all_of(opening, [](double beta) { return beta == 0 || beta == 1; });
}

Minorant fixed_minorant(std::span<const double> weights) {
  return {{weights.begin(), weights.end()}};
}

}  // namespace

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

Minorant CutOracle::minorant_at(const CostProfile& costs) const {
  return workspace_.incumbent.measure().minorant(costs, worst_, *floor_);
}

Cut CutOracle::weigh(const Minorant& minorant, std::span<const Cut* const> cuts) const {
  Cut cut{minorant.constant};
  double fixed_weight = minorant.fixed_weight;
  for (std::size_t s = 0; s < cuts.size(); ++s) {
    cut.add(*cuts[s], minorant.weights[s]);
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

std::optional<Plan> CutOracle::plan_at(std::span<const double> opening) const {
  if (!is_whole(opening)) return std::nullopt;
  Plan plan(opening.begin(), opening.end());
  return workspace_.space.allows(plan) ? std::optional(std::move(plan)) : std::nullopt;
}

/// Only at a plan must a cut be tight.
Accuracy CutOracle::accuracy_at(std::span<const double> opening) const {
  return workspace_.incumbent.measure().convex_in_plan() && !is_whole(opening) ? Accuracy::rough
                                                                               : Accuracy::exact;
}

Probe CutOracle::probe(std::span<const double> opening, Detail detail) {
  if (!merged_) return probe_all(opening);
  if (!plan_at(opening)) return detail == Detail::full ? probe_all(opening) : probe_merged(opening);
  const double best = workspace_.incumbent.objective();
  Probe coarse = probe_merged(opening);
  if (!coarse.feasible || coarse.cut.at(opening) > workspace_.incumbent.cutoff()) return coarse;

  Probe full = probe_all(opening);
  if (!full.feasible) return full;
  const auto shortfall = [&] { return std::max(0.0, full.cut.at(opening) - coarse.cut.at(opening)); };
  if (full.cut.at(opening) > best) return full;
  merged_->error = shortfall();
  // The groups and weights that suited an earlier plan may not suit a new best one.
  if (merged_->error > tuning::error_growth_to_regroup * merged_->first_error) {
    merge();
    coarse = probe_merged(opening);
    if (coarse.feasible) merged_->first_error = merged_->error = shortfall();
  }
  return full;
}

Probe CutOracle::probe_all(std::span<const double> opening) {
  ++work_;
  std::vector<Cut> cuts;
  const std::vector<std::optional<double>> recourse = recourse_.probe(opening, &cuts, accuracy_at(opening));
  if (std::optional<Cut> failure = deepest_failure(recourse, cuts, opening)) return {std::move(*failure)};

  Costs costs(recourse.size());
  std::ranges::transform(recourse, costs.begin(), [](std::optional<double> cost) { return *cost; });
  if (!floor_) floor_.emplace(costs);
  const double fixed = workspace_.space.program().first_stage.cost_at(opening);
  for (double& cost : costs) cost += fixed;

  const CostProfile profile(costs);
  find_worst_case(profile, is_whole(opening));
  last_minorant_ = minorant_at(profile);
  Cut cut = weigh(last_minorant_, addresses_of(cuts));
  history_.add(std::move(cuts));
  if (const std::optional<Plan> plan = plan_at(opening)) {
    workspace_.incumbent.count_plans(1);
    workspace_.incumbent.challenge(*plan, costs);
  }
  return {std::move(cut), true};
}

Probe CutOracle::probe_merged(std::span<const double> opening) {
  std::vector<Cut> cuts;
  const std::vector<std::optional<double>> recourse =
      merged_->scenarios->recourse().probe(opening, &cuts, accuracy_at(opening));
  workspace_.engine.count(cuts.size());
  work_ += static_cast<double>(cuts.size()) / static_cast<double>(history_.newest().size());
  if (std::optional<Cut> failure = deepest_failure(recourse, cuts, opening)) return {std::move(*failure)};
  Cut cut = weigh(fixed_minorant(merged_->scenarios->weights()), addresses_of(cuts));
  merged_->history.add(std::move(cuts));
  return {std::move(cut), true, merged_->error};
}

void CutOracle::start_merging(double gap) {
  const Program& program = workspace_.space.program();
  const std::size_t count = program.scenarios.size();
  const double effort = static_cast<double>(count) * workspace_.engine.stage().effort();
  const std::size_t wanted = std::ranges::find_if(tuning::merging, [&](const tuning::Merging& row) {
                               return row.gap <= gap;
                             })->groups;
  groups_ = std::min(wanted, count / tuning::scenarios_for_each_group);
  if (!program.costs_vary && groups_ >= std::min(wanted, tuning::least_groups_for_a_close_gap) &&
      effort >= tuning::least_effort_to_merge && std::ranges::max(last_minorant_.weights) > 0)
    merge();
}

void CutOracle::merge() {
  merged_.reset();
  merged_ = Merged{std::make_unique<MergedScenarios>(workspace_.engine, history_.newest(),
                                                     last_minorant_.weights, groups_)};
}

std::optional<Cut> CutOracle::recombine(std::span<const double> point, Detail detail) {
  const bool merged = merged_ && detail == Detail::merged;
  const std::vector<const Cut*> cuts = (merged ? merged_->history : history_).highest_at(point);
  if (cuts.empty()) return std::nullopt;
  if (merged) return weigh(fixed_minorant(merged_->scenarios->weights()), cuts);
  const double fixed = workspace_.space.program().first_stage.cost_at(point);
  Costs costs(cuts.size());
  std::ranges::transform(cuts, costs.begin(), [&](const Cut* cut) { return fixed + cut->at(point); });
  return weigh(minorant_at(CostProfile(costs)), cuts);
}

}  // namespace depotwise
