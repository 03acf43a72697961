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

struct SingleChanges {
  std::vector<Change> shrinks;
  std::vector<Change> growths;
};

SingleChanges by_kind(const PlanSpace& space, const Plan& plan, std::span<const Change> changes) {
  SingleChanges kinds;
  for (const Change change : changes)
    (space.grows(plan, change) ? kinds.growths : kinds.shrinks).push_back(change);
  return kinds;
}

std::vector<Change> single_changes(const PlanSpace& space, const Plan& plan) {
  std::vector<Change> changes;
  for (const std::size_t site : space.free_sites()) {
    for (const Option option : space.options(site)) {
      if (space.is_move(plan, {site, option})) changes.push_back({site, option});
    }
  }
  return changes;
}

SingleChanges shuffled_changes(const PlanSpace& space, const Plan& plan, Random& random) {
  SingleChanges changes = by_kind(space, plan, single_changes(space, plan));
  random.shuffle(changes.shrinks);
  random.shuffle(changes.growths);
  return changes;
}

std::vector<Move> moves_of(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan,
                           std::span<const Change> changes) {
  std::vector<Move> moves;
  if (neighbourhood == Neighbourhood::singles) {
    for (const Change change : changes) moves.emplace_back(change, change);
    return moves;
  }
  const auto join = [&](Change one, std::span<const Change> others) {
    for (const Change other : others) {
      if (one.choice != other.choice) moves.emplace_back(one, other);
    }
  };
  const auto [shrinks, growths] = by_kind(space, plan, changes);
  if (neighbourhood == Neighbourhood::swaps) {
    for (const Change shrink : shrinks) join(shrink, growths);
    return moves;
  }
  for (const std::span<const Change> kind : {std::span(shrinks), std::span(growths)}) {
    for (std::size_t n = 0; n < kind.size(); ++n) join(kind[n], kind.subspan(n + 1));
  }
  return moves;
}

}  // namespace

std::vector<Move> all_moves_in(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan) {
  return moves_of(neighbourhood, space, plan, single_changes(space, plan));
}

std::vector<Move> moves_in(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan,
                           Random& random) {
  auto [changes, growths] = shuffled_changes(space, plan, random);
  changes.insert(changes.end(), growths.begin(), growths.end());
  std::vector<Move> moves = moves_of(neighbourhood, space, plan, changes);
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
  const auto [shrinks, growths] = shuffled_changes(space, plan, random);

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
