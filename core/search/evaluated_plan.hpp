// A plan's worst case, found from a similar plan's. Most plans are refuted by that plan's distribution alone,
// before the ambiguity set is even copied.
#pragma once

#include <memory>
#include <optional>

#include "depotwise/core/recourse/recourse.hpp"
#include "depotwise/core/robust/separation.hpp"

namespace depotwise {

/// A feasible plan with its worst case, and the ambiguity set as that separation left it.
struct EvaluatedPlan {
  Plan plan;
  Costs costs;
  WorstCase worst;
  std::shared_ptr<const AmbiguitySet> set;
};

/// Holds working memory, for one thread.
class PlanEvaluator {
 public:
  /// How far a separation goes: see Separation::climb, estimate and solve.
  enum class Depth { local, estimate, exact };

  /// The arguments must outlive the object.
  PlanEvaluator(const RiskMeasure& measure, const Deadline& deadline, Depth depth)
      : measure_(measure), deadline_(deadline), depth_(depth) {}

  /// Nothing if the objective is above the cutoff. Throws Interrupted.
  std::optional<EvaluatedPlan> evaluate(const Plan& plan, const Costs& costs, const EvaluatedPlan& from,
                                        double cutoff);

  /// The last plan's objective is at least this, as it is under this distribution.
  [[nodiscard]] double bound() const { return reached_.objective; }
  [[nodiscard]] const Probabilities& distribution() const { return reached_.distribution; }

 private:
  const RiskMeasure& measure_;
  const Deadline& deadline_;
  Depth depth_;
  std::unique_ptr<AmbiguitySet> set_;
  WorstCase reached_;
};

}  // namespace depotwise
