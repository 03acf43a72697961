#include "depotwise/core/search/race.hpp"

#include <array>
#include <cmath>

namespace depotwise {
namespace {

/// After this many scenarios, a rival that trails by this many standard errors is dropped.
struct Heat {
  std::size_t scenarios;
  double errors;
};
constexpr std::array<Heat, 3> heats = {{{5, 5}, {20, 3}, {80, 2.5}}};

}  // namespace

Race::Race(const Appraisal& leader, const Network& network, const RiskMeasure& measure, Random& random)
    : leader_(leader),
      network_(network),
      unexplained_(measure.convex_in_costs() ? 0 : 2 * (1 - measure.lambda())),
      slopes_(measure.cost_slopes(CostProfile(leader.costs), leader.worst.distribution)) {
  for (const double slope : slopes_) {
    net_weight_ += slope;
    gross_weight_ += std::abs(slope);
  }
  // A heat pays only if it is a small part of all the scenarios, and is worth its risk only if they are many.
  std::size_t size = 0;
  for (const Heat& heat : heats) size = slopes_.size() >= 30 + 2 * heat.scenarios ? heat.scenarios : size;
  if (size > 0 && gross_weight_ > 0) sample_ = sample_by_weight(slopes_, size, random);
}

Race::Standing Race::run(const Plan& rival, Recourse& recourse) const {
  Standing standing;
  const double fixed_change = fixed_cost(network_, rival) - fixed_cost(network_, leader_.plan);
  double sum = 0;
  double squares = 0;
  std::size_t count = 0;
  for (const Heat& heat : heats) {
    if (heat.scenarios > sample_.size()) break;
    const std::optional<Costs> costs =
        recourse.price(rival, std::span(sample_).subspan(count, heat.scenarios - count));
    if (!costs) return {true, unlimited};
    for (const double cost : *costs) {
      const std::size_t s = sample_[count++];
      const double term = std::copysign(gross_weight_, slopes_[s]) * (cost - leader_.costs[s] - fixed_change);
      sum += term;
      squares += term * term;
    }
    const auto n = static_cast<double>(count);
    const double deviation = std::sqrt(std::max(0.0, squares - sum * sum / n) / (n - 1));
    standing.deficit = net_weight_ * fixed_change + sum / n;
    // A few scenarios that all show no change say little: the center may matter in others.
    const bool silent = deviation <= 1e-6 * std::abs(fixed_change) && count == heats.front().scenarios;
    const double margin =
        deviation * (heat.errors / std::sqrt(n) + unexplained_) + tie_tolerance(leader_.worst.objective);
    standing.dropped = !silent && standing.deficit > margin;
    if (standing.dropped || standing.deficit < -margin / 2) break;
  }
  return standing;
}

}  // namespace depotwise
