// Conditional value at risk: the mean cost in the worst 1 − α of the distribution.
#include <algorithm>

#include "depotwise/core/robust/measures/measures.hpp"
#include "depotwise/core/robust/measures/pivotal.hpp"

namespace depotwise {
namespace {

class Cvar final : public PivotalMeasure {
 public:
  using PivotalMeasure::PivotalMeasure;

  [[nodiscard]] double pivot(const CostProfile& costs, std::span<const double> p) const override {
    return costs[costs.upper_quantile(p, tail())];
  }
  [[nodiscard]] std::vector<double> penalties(const CostProfile& costs, double pivot) const override {
    return costs.map(
        [&](double cost) { return costs.origin() + pivot + std::max(cost - pivot, 0.0) / tail(); });
  }
  [[nodiscard]] std::vector<double> penalty_slopes(const CostProfile& costs, double pivot) const override {
    return costs.map([&](double cost) { return 1 - (cost > pivot) / tail(); });
  }
  [[nodiscard]] std::vector<double> cost_slopes(const CostProfile& costs,
                                                std::span<const double> p) const override {
    std::vector<double> slopes(p.size());
    double left = tail();
    for (const std::size_t s : costs.order()) {
      const double in_tail = std::min(p[s], left);
      slopes[s] = lambda() * p[s] + (1 - lambda()) * in_tail / tail();
      left -= in_tail;
    }
    return slopes;
  }
  [[nodiscard]] bool convex_in_plan() const override { return true; }
};

}  // namespace

std::unique_ptr<RiskMeasure> cvar(const Risk& risk) {
  return std::make_unique<Cvar>(risk);
}

}  // namespace depotwise
