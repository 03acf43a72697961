// Judges the moves of a descent before they are evaluated in full, by the objective of their estimated costs.
//
// A sample of the scenarios says little about a measure of spread, so every scenario's cost is estimated:
// first by the Surrogate's forecast, and then ever more closely by Kriging, in a *race* whose *heats* each
// double the scenarios solved. A move is dropped once it trails by more than its estimate may be wrong. A
// wrong drop costs search quality only: no reported figure passes through here.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/appraiser.hpp"
#include "depotwise/core/search/kriging.hpp"
#include "depotwise/core/search/surrogate.hpp"
#include "depotwise/core/search/tuning.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// Whether descents choose their moves by forecasts. Under a convex objective a move's effect lasts from one
/// plan to the next, so don't-look bits do as well for less; and forecasts know nothing of sources.
bool follows_forecasts(const Workspace& workspace);

class Screens {
 public:
  /// The arguments must outlive the object, which adds to `observations`.
  Screens(const Workspace& workspace, Observations& observations, Random& random);

  /// Moves are now from `leader`, which must stay as it is until the next call.
  void stand_on(const EvaluatedPlan& leader);

  // What the descent finds out.

  void note_costs(const Plan& plan, const Costs& costs);
  /// Of where any separation ended.
  void note_distribution(const Probabilities& distribution);
  /// Of a move from the leader that was separated to the end.
  void note_separation(const EvaluatedPlan& moved);

  // Where descents follow forecasts.

  /// The `count` most promising of the moves, best first.
  [[nodiscard]] std::vector<Move> shortlist(std::span<const Move> moves, std::size_t count,
                                            const tuning::Margins& margins) const;
  /// Whether the plan's forecast leaves it a chance, by all that has been noted until now.
  [[nodiscard]] bool has_a_chance(const Plan& plan, const tuning::Margins& margins) const;

  struct Standing {
    bool dropped = false;
    double deficit = 0;  ///< Roughly how much worse the plan is; infinite if it cannot serve a scenario.
  };
  Standing race(const Plan& plan, Recourse& recourse, const tuning::Margins& margins);

 private:
  struct Prospect {
    double deficit;
    double margin;
  };

  [[nodiscard]] ObservedPlan observation_of(const Plan& plan, const Costs& costs, double doubt = 0) const;
  void observe(ObservedPlan observation);
  void fit_surrogate(const ObservedPlan& origin);
  void gauge_forecasts();
  void fit_kriging(const ObservedPlan& origin);
  [[nodiscard]] double fixed_change(const Plan& plan) const;
  [[nodiscard]] Costs costs_after(const Plan& plan, const simd::Vector& change) const;
  [[nodiscard]] simd::Vector slopes_at(const CostProfile& costs, const Probabilities& distribution) const;
  [[nodiscard]] double standard_error(double of_tangent, double of_scenario) const;
  [[nodiscard]] Prospect by_forecast(const Plan& plan, double errors) const;
  [[nodiscard]] Prospect by_estimate(const Costs& costs, const Kriging::Estimate& estimate,
                                     double errors) const;
  double deficit_by_separation(const Costs& costs, double enough);
  void note_estimate(const Plan& plan, const Costs& costs, const Kriging::Estimate& estimate);

  const Workspace& workspace_;
  const PlanSpace& space_;
  const RiskMeasure& measure_;
  Observations& observations_;
  Random& random_;
  std::vector<std::size_t>
      heats_;  ///< The scenarios solved by the end of each. Without any, nothing is screened.
  bool forecasts_;
  Appraiser appraiser_;
  PlanEvaluator evaluator_;

  const EvaluatedPlan* leader_ = nullptr;
  simd::Vector slopes_;  ///< Of the leader's objective, with each scenario's cost.
  std::optional<Kriging> kriging_;
  std::optional<Surrogate> surrogate_;
  double forecast_error_ = unlimited;  ///< In the objective, for a doubt of 1.
};

}  // namespace depotwise
