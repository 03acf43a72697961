// Benders cuts on the whole objective, with distribution separation.
//
// At a point that may open sites by fractions, every scenario is solved in the strong form and gives a cut of
// its own. The worst-case distribution of those costs then says how to weigh the cuts into one.
//
// While it is *merging*, the oracle can solve just a few merged scenarios. Their cuts are as valid, but lie
// lower by a small error. A plan that they cannot rule out is still solved in full.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/exact/cut_history.hpp"
#include "depotwise/core/exact/merged_scenarios.hpp"
#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

struct Probe {
  /// At a feasible point, a bound from below on every plan's objective, which is tight there if the objective
  /// is convex. At any other, a cut that every feasible plan has at 0 or less.
  Cut cut;
  bool feasible = false;
  double error = 0;  ///< About how far below the tight cut it lies, if it is of merged scenarios.
};

/// Which scenarios to solve. The two are the same unless the oracle is merging.
enum class Detail { merged, full };

class CutOracle {
 public:
  explicit CutOracle(const Workspace& workspace);

  /// The first probe must be of the space's relaxation, its widest plan. A point that is a plan challenges
  /// the incumbent. Throws Interrupted.
  Probe probe(std::span<const double> opening, Detail detail = Detail::full);

  /// The same, but while merging only on the merged scenarios, and so without a challenge.
  Probe estimate(std::span<const double> opening) {
    return merged_ ? probe_merged(opening) : probe_all(opening);
  }

  /// A cut on the objective that costs no second stage: each scenario's highest cut at the point, from the
  /// last few probes, weighed into one. Taken until none is violated, these are as strong as a cut for each
  /// scenario. Nothing if there is no choice to make.
  std::optional<Cut> recombine(std::span<const double> point, Detail detail);

  /// Only where that is valid and saves much. The objective must be convex.
  void start_merging(double gap);
  /// How far the merged scenarios fell short at the best plan that the oracle has found.
  [[nodiscard]] double merging_error() const { return merged_ ? merged_->error : 0; }

  /// In probes of all scenarios.
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Merged {
    std::unique_ptr<MergedScenarios> scenarios;
    CutHistory history;
    double error = 0;
    double first_error = 0;
  };

  Probe probe_all(std::span<const double> opening);
  Probe probe_merged(std::span<const double> opening);
  void merge();
  [[nodiscard]] std::optional<Plan> plan_at(std::span<const double> opening) const;
  [[nodiscard]] Accuracy accuracy_at(std::span<const double> opening) const;
  void find_worst_case(const CostProfile& costs, bool exactly);
  [[nodiscard]] Minorant minorant_at(const CostProfile& costs) const;
  [[nodiscard]] Cut weigh(const Minorant& minorant, std::span<const Cut* const> cuts) const;
  void condition(Cut& cut) const;

  const Workspace& workspace_;
  Recourse recourse_;
  CutHistory history_;
  Minorant last_minorant_;  ///< Of the newest cuts in the history.
  std::size_t groups_ = 0;
  std::optional<Merged> merged_;
  std::optional<CostProfile> floor_;
  std::unique_ptr<AmbiguitySet> set_;
  Probabilities worst_;
  double work_ = 0;
};

}  // namespace depotwise
