#include "depotwise/core/search/swaps.hpp"

#include <algorithm>

namespace depotwise {
namespace {

struct Swap {
  std::size_t close;
  std::size_t open;
  double predicted_change;
};

double predict(const Appraisal& current, const Effect& closing, const Effect& opening,
               const RiskMeasure& measure) {
  if (closing.costs.empty() || opening.costs.empty()) return closing.change + opening.change;
  Costs costs = closing.costs;
  for (std::size_t s = 0; s < costs.size(); ++s) costs[s] += opening.costs[s] - current.costs[s];
  return measure.objective(CostProfile(costs), current.worst.distribution) - current.worst.objective;
}

}  // namespace

std::vector<Move> promising_swaps(const PlanSpace& space, const Appraisal& current,
                                  std::span<const Effect> flips, const RiskMeasure& measure, Random& random) {
  constexpr std::size_t predicted_swaps = 20;

  const Plan& plan = current.plan;
  std::vector<std::size_t> open;
  std::vector<std::size_t> closed;
  for (const std::size_t j : space.free()) (plan[j] ? open : closed).push_back(j);
  random.shuffle(open);
  random.shuffle(closed);

  std::vector<Move> moves;
  const auto add = [&](Move move) {
    if (!space.admits(moved(plan, move))) return false;
    if (std::find(moves.begin(), moves.end(), move) == moves.end()) moves.push_back(move);
    return true;
  };

  std::vector<Swap> swaps;
  for (const std::size_t out : open) {
    for (const std::size_t in : closed)
      swaps.push_back({out, in, predict(current, flips[out], flips[in], measure)});
  }
  std::stable_sort(swaps.begin(), swaps.end(),
                   [](const Swap& a, const Swap& b) { return a.predicted_change < b.predicted_change; });
  for (auto swap = swaps.begin(); swap != swaps.end() && moves.size() < predicted_swaps; ++swap)
    add({swap->close, swap->open});

  // The fewer centers are open, the more rivals each one has to itself.
  for (const std::size_t out : open) {
    std::size_t wanted = 2 * closed.size() / open.size();
    for (auto rival = space.rivals(out).begin(); rival != space.rivals(out).end() && wanted > 0; ++rival) {
      wanted -= !plan[*rival] && add({out, *rival});
    }
  }
  return moves;
}

}  // namespace depotwise
