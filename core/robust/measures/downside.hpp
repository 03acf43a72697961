// Measures that grow with the spread above the mean, V = E_p[max(C − t, 0)²] where t = E_p[C].
//
// They are not concave in p, so the separation branches on t. The objective stays below a value exactly when
// V ≤ A(t), the spread that this value allows. For any multiplier ν(t),
//
//     max over p in P of  E_p[max(C − t, 0)²] + ν(t) (E_p[C] − t) − (a tangent of A)(t)
//
// bounds V − A over the p of mean t. With ν linear over an interval, this is convex in t but for a *bulge* of
// at most a quarter of ν's rise times the width. So if it is below 0 by the bulge at both ends, which takes
// two linear maximisations, the interval holds nothing worse. The bound's error shrinks with the square of
// the width. With a constant ν it would not when the maximum is on an edge of P, and the branching would not
// end.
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
