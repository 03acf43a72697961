// The distribution separation problem of one plan: the p in the ambiguity set that makes its objective worst.
//
// Every p that is met bounds the answer from below. A caller that only asks whether the plan beats some value
// gives that as the cutoff, and the work stops as soon as it is passed.
#pragma once

#include <functional>
#include <span>

#include "depotwise/core/robust/ambiguity_set.hpp"
#include "depotwise/core/robust/cost_profile.hpp"
#include "depotwise/core/robust/risk_measure.hpp"

namespace depotwise {

struct WorstCase {
  double objective = -unlimited;
  Probabilities distribution;
};

class Separation {
 public:
  /// The share of max(1, |objective|) within which the global maximum is found.
  static constexpr double full_precision = 2e-9;

  /// All arguments must outlive the object. `start` is any p in the set.
  Separation(const CostProfile& costs, const RiskMeasure& measure, AmbiguitySet& set,
             const Deadline& deadline, Probabilities start, double cutoff = unlimited);

  /// Climbs to a local maximum.
  void climb();
  /// Finds the maximum nearly always, and closely enough to compare plans. The answer is never too high.
  void estimate();
  /// Climbs, and then finds the global maximum.
  void solve(double precision = full_precision);

  [[nodiscard]] const WorstCase& worst() const { return worst_; }
  [[nodiscard]] bool settled() const { return worst_.objective > cutoff_; }

  // For risk measures.

  [[nodiscard]] const CostProfile& costs() const { return costs_; }
  /// A part of the set whose objective cannot exceed this need not be searched.
  [[nodiscard]] double good_enough() const { return worst_.objective + tolerance(); }
  [[nodiscard]] double tolerance() const;
  /// Maximises over the set, and offers the answer.
  Probabilities maximise(std::span<const double> values, double enough = unlimited);
  /// The same, but leaves the set where it stands: for a long way that the search will not follow.
  Probabilities maximise_aside(std::span<const double> values);
  /// Keeps p if it is the worst so far, and returns its objective.
  double offer(const Probabilities& p);
  /// Offers a local maximum among the mixtures of a and b whose share of b is between the given two.
  void offer_mixtures(const Probabilities& a, const Probabilities& b, double least_share = 0,
                      double most_share = 1);

 private:
  const CostProfile& costs_;
  const RiskMeasure& measure_;
  AmbiguitySet& set_;
  const Deadline& deadline_;
  double cutoff_;
  double precision_ = full_precision;
  WorstCase worst_;
};

}  // namespace depotwise
