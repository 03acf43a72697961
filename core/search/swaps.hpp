// Chooses the few swaps of an open center for a closed one that are worth pricing, out of the many there are.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/search/attention.hpp"
#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

/// What a move from the current plan was seen to do.
struct Effect {
  double change = unlimited;  ///< Of the objective, roughly. Infinite if the move is not feasible.
  Costs costs;                ///< Empty unless every scenario was priced.
};

/// Two kinds of swap can pay. Centers far apart hardly interact, so the sum of the two flips, given by center
/// in `flips`, predicts their swap. Centers that serve the same customers interact strongly, so nothing
/// predicts it, and each open center is tried against its nearest rivals.
std::vector<Move> promising_swaps(const PlanSpace& space, const Appraisal& current,
                                  std::span<const Effect> flips, const RiskMeasure& measure, Random& random);

}  // namespace depotwise
