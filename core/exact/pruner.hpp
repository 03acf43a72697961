// Says which bounds are high enough for a part of the plans to be dropped, and what that proves.
#pragma once

#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

/// An amount by whose multiples alone the objectives of any two plans differ; 0 if none is known. With one
/// product and whole numbers throughout, a best flow is whole too.
double objective_step(const Program& program, const RiskMeasure& measure);

class Pruner {
 public:
  /// A plan that beats the incumbent by less than the relative `gap` need not be found. No plan's objective
  /// is below `floor`.
  Pruner(const Incumbent& incumbent, double gap, double floor, double step)
      : incumbent_(incumbent), gap_(gap), floor_(floor), step_(step) {}

  /// One that wants smaller gains too, for a search that proves nothing.
  [[nodiscard]] Pruner for_a_heuristic() const;
  [[nodiscard]] bool proves() const { return proves_; }
  [[nodiscard]] double gap() const { return gap_; }

  /// The least bound that is enough. Infinite without an incumbent.
  [[nodiscard]] double cutoff() const;
  /// How far a bound is from that; its own size without an incumbent.
  [[nodiscard]] double room_above(double bound) const;

  /// If it returns true, the caller must drop the plans that have the bound.
  bool prunes(double bound);

  /// A bound on every plan, given one on those that are still to be searched.
  [[nodiscard]] double overall(double bound) const;

 private:
  const Incumbent& incumbent_;
  double gap_;
  double floor_;
  double step_;
  bool proves_ = true;
  double least_pruned_ = unlimited;
};

}  // namespace depotwise
