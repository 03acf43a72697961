#include "depotwise/core/search/swaps.hpp"

#include <algorithm>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

double predict(const EvaluatedPlan& current, const Effect& shrinking, const Effect& growing,
               const RiskMeasure& measure) {
  if (shrinking.costs.empty() || growing.costs.empty()) return shrinking.change + growing.change;
  Costs costs = shrinking.costs;
  for (std::size_t s = 0; s < costs.size(); ++s) costs[s] += growing.costs[s] - current.costs[s];
  return measure.objective(CostProfile(costs), current.worst.distribution) - current.worst.objective;
}

/// Whether the space would admit the plan, once its customers had sources again.
bool sites_are_admitted(const PlanSpace& space, const Plan& plan) {
  const auto on_sites = [&](const Rule& rule) {
    return (!rule.is_limit() && rule.kind != Rule::Kind::cut) || rule.holds(plan);
  };
  return std::ranges::all_of(space.program().first_stage.rules, on_sites) &&
         std::ranges::all_of(space.implied_rules(), on_sites);
}

/// Each kind in a random order.
struct SingleChanges {
  std::vector<Change> shrinks;
  std::vector<Change> growths;
};

SingleChanges single_changes(const PlanSpace& space, const Plan& plan, Random& random) {
  SingleChanges changes;
  for (const std::size_t site : space.free_sites()) {
    for (const Option option : space.options(site)) {
      if (space.is_move(plan, {site, option}))
        (space.grows(plan, {site, option}) ? changes.growths : changes.shrinks).push_back({site, option});
    }
  }
  random.shuffle(changes.shrinks);
  random.shuffle(changes.growths);
  return changes;
}

}  // namespace

std::vector<Move> moves_in(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan,
                           Random& random) {
  const auto [shrinks, growths] = single_changes(space, plan, random);
  std::vector<Change> changes = shrinks;
  changes.insert(changes.end(), growths.begin(), growths.end());
  std::vector<Move> moves;
  for (std::size_t a = 0; a < changes.size(); ++a) {
    if (neighbourhood == Neighbourhood::singles) {
      moves.emplace_back(changes[a], changes[a]);
      continue;
    }
    for (std::size_t b = a + 1; b < changes.size(); ++b) {
      const bool swap = a < shrinks.size() && b >= shrinks.size();
      if (swap == (neighbourhood == Neighbourhood::swaps) && changes[a].choice != changes[b].choice)
        moves.emplace_back(changes[a], changes[b]);
    }
  }
  random.shuffle(moves);
  moves.resize(std::min(moves.size(), tuning::most_forecast_moves));
  return moves;
}

Effects::Effects(const PlanSpace& space) {
  for (std::size_t site = 0; site < space.decisions().sites(); ++site) {
    first_.push_back(effects_.size());
    effects_.resize(effects_.size() + static_cast<std::size_t>(space.options(site).back() + 2));
  }
}

void Effects::forget_costs() {
  for (Effect& effect : effects_) effect.costs.clear();
}

std::vector<Move> promising_swaps(const PlanSpace& space, const EvaluatedPlan& current,
                                  const Effects& effects, const RiskMeasure& measure, Random& random) {
  const Plan& plan = current.plan;
  const auto [shrinks, growths] = single_changes(space, plan, random);

  std::vector<Move> moves;
  const auto add = [&](Move move) {
    if (move.first.choice == move.second.choice || !sites_are_admitted(space, space.moved(plan, move)))
      return false;
    if (std::find(moves.begin(), moves.end(), move) == moves.end()) moves.push_back(move);
    return true;
  };

  std::vector<std::pair<double, Move>> swaps;
  for (const Change out : shrinks) {
    for (const Change in : growths)
      swaps.emplace_back(predict(current, effects[out], effects[in], measure), Move(out, in));
  }
  std::ranges::stable_sort(swaps, {}, &std::pair<double, Move>::first);
  for (auto swap = swaps.begin(); swap != swaps.end() && moves.size() < tuning::predicted_swaps; ++swap)
    add(swap->second);

  // The fewer sites are open, the more rivals each one has to itself.
  for (const Change out : shrinks) {
    std::size_t wanted = 2 * growths.size() / shrinks.size();
    for (auto rival = space.rivals(out.choice).begin(); rival != space.rivals(out.choice).end() && wanted > 0;
         ++rival) {
      for (const Option option : space.options(*rival))
        wanted -= wanted > 0 && space.grows(plan, {*rival, option}) && add({out, {*rival, option}});
    }
  }
  return moves;
}

}  // namespace depotwise
