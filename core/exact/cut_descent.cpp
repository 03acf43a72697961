#include "depotwise/core/exact/cut_descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "depotwise/core/search/repair.hpp"

namespace depotwise {

void CutDescent::run(std::span<const double> optimum, Random& random) {
  cutoff_ = unlimited;
  cuts_.clear();
  if (!start(optimum, random)) return;
  while (step_in(Neighbourhood::singles) || step_in(Neighbourhood::swaps)) {
  }
  if (plan_ != workspace_.incumbent.best()->plan) solver_.settle(plan_);
  last_incumbent_ = workspace_.incumbent.best()->plan;
}

/// Returns whether it found a feasible plan to stand on.
bool CutDescent::start(std::span<const double> optimum, Random& random) {
  Plan plan = workspace_.incumbent.best()->plan;
  if (plan != last_incumbent_) return try_plan(plan);
  for (std::size_t flag = 0; flag < plan.size(); ++flag) {
    if (random.chance(0.5)) plan[flag] = random.chance(optimum[flag]);
  }
  plan = space_.normalised(plan);
  return repair_until_served(space_, workspace_.engine, plan, feasibility_cuts_, random,
                             {.most_cuts = tuning::spare_repair_cuts}, [&] { return try_plan(plan); });
}

/// Brings the bound up to date, or stops as soon as it rules the move out. The newest cuts are the nearest.
void CutDescent::raise(Neighbour& neighbour) const {
  const auto [one, other] = neighbour.move;
  const Change one_now{one.choice, space_.option_in(plan_, one.choice)};
  const Change other_now{other.choice, space_.option_in(plan_, other.choice)};
  for (std::size_t n = cuts_.size(); n-- > neighbour.cuts_seen && neighbour.bound < cutoff_;) {
    double height = heights_[n] + space_.slope(cuts_[n], one) - space_.slope(cuts_[n], one_now);
    if (other != one) height += space_.slope(cuts_[n], other) - space_.slope(cuts_[n], other_now);
    neighbour.bound = std::max(neighbour.bound, height);
  }
  neighbour.cuts_seen = cuts_.size();
}

/// Takes the first move that pays, lowest bound first.
bool CutDescent::step_in(Neighbourhood neighbourhood) {
  std::vector<Neighbour> heap;
  for (const Move& move : all_moves_in(neighbourhood, space_, plan_)) {
    Neighbour neighbour{move};
    raise(neighbour);
    if (neighbour.bound < cutoff_) heap.push_back(neighbour);
  }
  std::make_heap(heap.begin(), heap.end());
  std::size_t failures = 0;
  while (!heap.empty() && heap.front().bound < cutoff_ && failures < tuning::descent_failures &&
         !solver_.exhausted()) {
    workspace_.engine.deadline().check();
    std::pop_heap(heap.begin(), heap.end());
    if (heap.back().cuts_seen < cuts_.size()) {
      raise(heap.back());
      std::push_heap(heap.begin(), heap.end());
      continue;
    }
    const Plan plan = space_.moved(plan_, heap.back().move);
    heap.pop_back();
    if (!may_serve(plan)) continue;
    if (try_plan(plan)) return true;
    ++failures;
  }
  return false;
}

bool CutDescent::may_serve(const Plan& plan) const {
  return space_.admits(plan) &&
         std::ranges::all_of(feasibility_cuts_, [&](const Cut& cut) { return rule_of(cut).holds(plan); });
}

/// Moves to the plan if it is better.
bool CutDescent::try_plan(const Plan& plan) {
  Probe probe = solver_.estimate(plan);
  if (!probe.feasible) {
    feasibility_cuts_.push_back(std::move(probe.cut));
    return false;
  }
  const double value = cuts_.emplace_back(std::move(probe.cut)).at(plan);
  if (value >= cutoff_) {
    heights_.push_back(cuts_.back().at(plan_));
    return false;
  }
  plan_ = plan;
  cutoff_ = value - std::max(gap_ * std::abs(value), tie_tolerance(value));
  heights_.clear();
  for (const Cut& cut : cuts_) heights_.push_back(cut.at(plan_));
  return true;
}

}  // namespace depotwise
