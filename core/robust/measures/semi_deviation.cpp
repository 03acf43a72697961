// The square root of the semi-variance, in money.
#include <algorithm>
#include <cmath>

#include "depotwise/core/robust/measures/downside.hpp"
#include "depotwise/core/robust/measures/measures.hpp"

namespace depotwise {
namespace {

class SemiDeviation final : public DownsideMeasure {
 public:
  using DownsideMeasure::DownsideMeasure;

  [[nodiscard]] Tangent risk_of_spread(double spread) const override {
    const double root = std::sqrt(spread);
    return {root, root > 0 ? 1 / (2 * root) : 0};
  }
  [[nodiscard]] Tangent spread_of_risk(double risk) const override { return {risk * risk, 2 * risk}; }

  /// From λ = ½ up, a higher cost in any scenario never lowers the objective.
  [[nodiscard]] bool convex_in_plan() const override { return lambda() >= 0.5; }

  /// Below ½ the objective is at least λ (mean + semi-deviation), a multiple of the objective at ½.
  [[nodiscard]] Minorant minorant(const CostProfile& costs, std::span<const double> p,
                                  const CostProfile&) const override {
    Minorant tangent{SemiDeviation({.lambda = std::max(lambda(), 0.5)}).cost_slopes(costs, p)};
    for (double& weight : tangent.weights) weight = std::max(weight, 0.0) * std::min(2 * lambda(), 1.0);
    return tangent;
  }
};

}  // namespace

std::unique_ptr<RiskMeasure> semi_deviation(const Risk& risk) {
  return std::make_unique<SemiDeviation>(risk);
}

}  // namespace depotwise
