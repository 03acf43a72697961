#include "depotwise/core/search/evaluated_plan.hpp"

#include <utility>

namespace depotwise {

std::optional<EvaluatedPlan> PlanEvaluator::evaluate(const Plan& plan, const Costs& costs,
                                                     const EvaluatedPlan& from, double cutoff) {
  const CostProfile profile(costs);
  reached_.distribution = from.worst.distribution;
  reached_.objective = measure_.objective(profile, reached_.distribution);
  if (bound() > cutoff) return std::nullopt;

  from.set->copy_to(set_);
  Separation separation(profile, measure_, *set_, deadline_, from.worst.distribution, cutoff);
  switch (depth_) {
    case Depth::local:
      separation.climb();
      break;
    case Depth::estimate:
      separation.estimate();
      break;
    case Depth::exact:
      separation.solve();
      break;
  }
  reached_ = separation.worst();
  if (separation.settled()) return std::nullopt;
  return EvaluatedPlan{plan, costs, reached_, std::move(set_)};
}

}  // namespace depotwise
