#include "depotwise/core/exact/pruner.hpp"

#include <algorithm>
#include <cmath>

#include "depotwise/core/search/tuning.hpp"

namespace depotwise {
namespace {

/// A forbidding cost that every plan pays must not hide what the plans differ by, so the gap is a share of no
/// more than this many times what is at stake.
constexpr double most_stakes = 100;
/// Rounding is allowed this share of a step.
constexpr double step_margin = 1e-3;

/// Larger sums lose too much to rounding.
bool is_whole_amount(double amount) {
  return amount == unlimited || (amount == std::round(amount) && std::abs(amount) < 1e9);
}

}  // namespace

double objective_step(const Program& program, const RiskMeasure& measure) {
  const bool whole =
      program.scenarios.varying().empty() && program.products() == 1 &&
      program.chain.products[0].volume == 1 && program.service.empty() &&
      std::ranges::all_of(program.first_stage.cost.slopes, is_whole_amount) &&
      std::ranges::all_of(program.demands,
                          [](const DemandNode& demand) { return is_whole_amount(demand.quantity.mean); }) &&
      std::ranges::all_of(program.bundles,
                          [](const Bundle& bundle) {
                            return is_whole_amount(std::min(bundle.own_capacity, bundle.ceiling.mean));
                          }) &&
      std::ranges::all_of(program.arcs, [](const Arc& arc) {
        return is_whole_amount(arc.cost) && is_whole_amount(arc.limit);
      });
  if (!whole) return 0;
  const std::vector<double> certain{1};
  return measure.objective(CostProfile(Costs{1}), certain) -
         measure.objective(CostProfile(Costs{0}), certain);
}

Pruner Pruner::for_a_heuristic() const {
  Pruner eager(incumbent_, tuning::heuristic_gap_share * gap_, floor_, step_);
  eager.proves_ = false;
  return eager;
}

double Pruner::cutoff() const {
  const double best = incumbent_.objective();
  if (best == unlimited) return best;
  const double size = std::min(std::abs(best), most_stakes * (best - floor_));
  const double slack = std::max(0.999 * gap_ * std::max(1.0, size), tie_tolerance(best));
  return best - std::max(slack, (1 - 2 * step_margin) * step_);
}

double Pruner::room_above(double bound) const {
  return cutoff() < unlimited ? cutoff() - bound : std::abs(bound) + 1;
}

bool Pruner::prunes(double bound) {
  if (bound < cutoff()) return false;
  least_pruned_ = std::min(least_pruned_, bound);
  return true;
}

double Pruner::overall(double bound) const {
  const double best = incumbent_.least_objective();
  bound = std::min({bound, least_pruned_, best});
  if (step_ == 0 || !std::isfinite(best - bound)) return bound;
  return std::max(bound, best - step_ * std::floor((best - bound) / step_ + step_margin));
}

}  // namespace depotwise
