// The paper's measure: E_p[max(C − E_p C, 0)²], in money squared.
#include "depotwise/core/robust/measures/downside.hpp"
#include "depotwise/core/robust/measures/measures.hpp"

namespace depotwise {
namespace {

class SemiVariance final : public DownsideMeasure {
 public:
  using DownsideMeasure::DownsideMeasure;

  [[nodiscard]] Tangent risk_of_spread(double spread) const override { return {spread, 1}; }
  [[nodiscard]] Tangent spread_of_risk(double risk) const override { return {risk, 1}; }
};

}  // namespace

std::unique_ptr<RiskMeasure> semi_variance(const Risk& risk) {
  return std::make_unique<SemiVariance>(risk);
}

}  // namespace depotwise
