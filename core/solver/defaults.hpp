// Chooses the options that the caller left open, from the size of the problem and never from the clock.
// search/tuning.hpp has the numbers, and says what an effort is.
#pragma once

#include <optional>

#include "depotwise/core/exact/prover.hpp"

namespace depotwise {

class Workload {
 public:
  /// The arguments must outlive the object.
  Workload(const PlanSpace& space, const SecondStage& stage, const Objective& objective,
           const RiskMeasure& measure);

  /// To evaluate one plan in every scenario, near a plan that has been.
  [[nodiscard]] double evaluation_effort() const { return evaluation_; }
  /// To descend from a random plan to a local optimum.
  [[nodiscard]] double descent_effort() const;

  /// Whether separating a plan takes so long that a search can afford only a few hundred.
  [[nodiscard]] bool separation_is_costly() const;
  /// Whether it takes so much less than the second stage that estimated costs are worth separating.
  [[nodiscard]] bool separation_is_cheap() const;
  /// Whether visiting every plan costs about as little as the search itself.
  [[nodiscard]] bool worth_enumerating() const;

  /// Whether the proof finds the plans, and no search comes before it. That is so where it is the quicker
  /// way, unless the settings ask for generations.
  [[nodiscard]] bool proof_leads(const SolverOptions& settings) const;

  [[nodiscard]] SolverOptions with_defaults(SolverOptions options) const;

  /// What the method allows a proof to spend; nothing if even a bound would take too long.
  [[nodiscard]] std::optional<ProofBudget> proof_budget(const SolverOptions& settings) const;

 private:
  [[nodiscard]] double enumeration_effort() const;
  [[nodiscard]] double extensive_nodes(Method method) const;

  const PlanSpace& space_;
  const Objective& objective_;
  bool convex_;
  bool lagrangian_;  ///< Whether the proof for single sourcing fits.
  bool suits_cbc_;
  double evaluation_;
  double separation_;  ///< Of one plan, starting from a neighbour's worst case.
};

}  // namespace depotwise
