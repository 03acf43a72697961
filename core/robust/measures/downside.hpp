// Measures that grow with the spread above the mean, V = E_p[max(C − t, 0)²] where t = E_p[C].
//
// They are not concave in p, so the separation branches on t. The objective stays below a value exactly when
// V ≤ A(t), the spread that this value allows. For any multiplier ν,
//
//     max over p in P of  E_p[max(C − t, 0)²] + ν (E_p[C] − t) − (a tangent of A)(t)
//
// is convex in t and bounds V − A over the p of mean t. So if it is at most 0 at both ends of an interval,
// which takes two linear maximisations, the interval holds nothing worse. The bound's error shrinks with the
// square of the interval's width.
#pragma once

#include "depotwise/core/robust/risk_measure.hpp"

namespace depotwise {

class DownsideMeasure : public RiskMeasure {
 public:
  /// A function's value and slope at one point.
  struct Tangent {
    double value;
    double slope;
  };

  using RiskMeasure::RiskMeasure;

  /// ρ as a function of V, and its inverse, which must be convex.
  [[nodiscard]] virtual Tangent risk_of_spread(double spread) const = 0;
  [[nodiscard]] virtual Tangent spread_of_risk(double risk) const = 0;

  [[nodiscard]] double risk(const CostProfile& costs, std::span<const double> p) const final;
  [[nodiscard]] std::vector<double> probability_slopes(const CostProfile& costs,
                                                       std::span<const double> p) const final;
  [[nodiscard]] std::vector<double> cost_slopes(const CostProfile& costs,
                                                std::span<const double> p) const final;
  void separate(Separation& separation) const final;
  [[nodiscard]] bool climbing_suffices() const final { return true; }
};

}  // namespace depotwise
