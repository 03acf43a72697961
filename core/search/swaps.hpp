// Chooses the few swaps of capacity at one site for capacity at another that are worth evaluating, out of the
// many there are.
#pragma once

#include <map>
#include <vector>

#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/incumbent.hpp"
#include "depotwise/core/search/plan_space.hpp"

namespace depotwise {

/// What a move from the current plan was seen to do.
struct Effect {
  double change = unlimited;  ///< Of the objective, roughly. Infinite if the move is not feasible.
  Costs costs;                ///< Empty unless every scenario was solved.
};

/// Of each single change of a site.
class Effects {
 public:
  explicit Effects(const PlanSpace& space);

  Effect& operator[](Change change) { return effects_[position(change)]; }
  const Effect& operator[](Change change) const { return effects_[position(change)]; }

  /// After a move, a change is still roughly what it was, but its costs are not.
  void forget_costs();

 private:
  [[nodiscard]] std::size_t position(Change change) const {
    return first_[change.choice] + (change.option + 1);
  }

  std::vector<std::size_t> first_;
  std::vector<Effect> effects_;
};

enum class Neighbourhood {
  singles,  ///< One site changes.
  swaps,    ///< One shrinks and another grows.
  pairs     ///< Two shrink, or two grow.
};

/// In the order of the sites.
std::vector<Move> all_moves_in(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan);

/// In a random order. Where there are very many, only some.
std::vector<Move> moves_in(Neighbourhood neighbourhood, const PlanSpace& space, const Plan& plan,
                           Random& random);

/// Two kinds of swap can pay. Sites far apart hardly interact, so the sum of the effects of its two halves
/// predicts a swap. Sites that serve the same customers interact strongly, so nothing predicts it, and each
/// open site is tried against its nearest rivals.
std::vector<Move> promising_swaps(const PlanSpace& space, const EvaluatedPlan& current,
                                  const Effects& effects, const RiskMeasure& measure, Random& random);

}  // namespace depotwise
