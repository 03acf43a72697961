// Guesses the worst-case objective of costs that are near those of one plan, the *leader*, with no
// separation.
//
// The leader's own worst case flatters every other plan. Two things make up for that. Distributions that were
// bad for recent plans are tried as well, which gives a bound from below. And what a separation would add is
// extrapolated: it grows with the square of the change in the objective's slopes in p, the *upset*, at a rate
// that earlier separations show.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "depotwise/core/search/evaluated_plan.hpp"

namespace depotwise {

class Appraiser {
 public:
  /// The measure must outlive the object.
  explicit Appraiser(const RiskMeasure& measure) : measure_(measure) {}

  /// `leader` must stay as it is until the next call.
  void stand_on(const EvaluatedPlan& leader, double rate);
  /// Notes a distribution in the ambiguity set.
  void remember(const Probabilities& distribution);
  /// What the plan's separation added for each unit of upset, if there was any.
  [[nodiscard]] std::optional<double> rate_of(const EvaluatedPlan& plan) const;

  struct Appraisal {
    double objective;
    const Probabilities* distribution;  ///< The worst that was tried. Valid until the next change.
  };
  /// Stops as soon as the objective is above `enough`.
  [[nodiscard]] Appraisal appraise(const CostProfile& costs, double enough = unlimited) const;

 private:
  [[nodiscard]] double upset(const CostProfile& costs) const;

  const RiskMeasure& measure_;
  std::deque<Probabilities> distributions_;  ///< Newest first.
  const Probabilities* leaders_ = nullptr;
  std::vector<double> leaders_slopes_;
  double rate_ = 0;
};

}  // namespace depotwise
