// Measures that are the least expected penalty around a pivot v:  ρ_p(C) = min over v of E_p[penalty(C, v)].
//
// The penalty is convex in v and its expectation linear in p, so the maximum over p and the minimum over v
// change places. The separation is then a convex search over one number, with one linear maximisation at each
// step.
#pragma once

#include "depotwise/core/robust/risk_measure.hpp"

namespace depotwise {

class PivotalMeasure : public RiskMeasure {
 public:
  using RiskMeasure::RiskMeasure;

  /// The v that attains the minimum.
  [[nodiscard]] virtual double pivot(const CostProfile& costs, std::span<const double> p) const = 0;
  /// The penalty in each scenario, and its slope in v.
  [[nodiscard]] virtual std::vector<double> penalties(const CostProfile& costs, double pivot) const = 0;
  [[nodiscard]] virtual std::vector<double> penalty_slopes(const CostProfile& costs, double pivot) const = 0;

  /// λ C + (1 − λ) penalty, in each scenario.
  [[nodiscard]] std::vector<double> charges(const CostProfile& costs, double pivot) const;

  [[nodiscard]] double risk(const CostProfile& costs, std::span<const double> p) const final;
  [[nodiscard]] std::vector<double> probability_slopes(const CostProfile& costs,
                                                       std::span<const double> p) const final;
  void separate(Separation& separation) const final;
};

}  // namespace depotwise
