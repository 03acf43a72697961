// Benders cuts on the whole objective, with distribution separation.
//
// At a point that may open sites by fractions, every scenario is solved in the strong form and gives a cut of
// its own. The worst-case distribution of those costs then says how to weigh the cuts into one.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "depotwise/core/search/workspace.hpp"

namespace depotwise {

struct Probe {
  /// With costs, a bound from below on every plan's objective, which is tight at the point if the objective
  /// is convex. Without, the point cannot serve a scenario, and every feasible plan has the cut at 0 or less.
  Cut cut;
  std::optional<Costs> costs;
};

class CutOracle {
 public:
  explicit CutOracle(const Workspace& workspace);

  /// The first probe must be of the space's relaxation, its widest plan. Throws Interrupted.
  Probe probe(std::span<const double> opening);

  /// A cut on the objective that costs no second stage: each scenario's highest cut at the point, from the
  /// last few probes, weighed into one. Taken until none is violated, these are as strong as a cut for each
  /// scenario. Nothing if there is no choice to make.
  std::optional<Cut> recombine(std::span<const double> point);

  [[nodiscard]] std::size_t probes() const { return probes_; }

 private:
  void condition(Cut& cut) const;
  void find_worst_case(const CostProfile& costs, bool exactly);
  [[nodiscard]] Cut weigh(const CostProfile& costs,
                          const std::function<const Cut&(std::size_t)>& cut_of) const;

  const Workspace& workspace_;
  Recourse recourse_;
  std::deque<std::vector<Cut>> recent_;  ///< By probe, and then by scenario.
  std::optional<CostProfile> floor_;
  std::unique_ptr<AmbiguitySet> set_;
  Probabilities worst_;
  std::size_t probes_ = 0;
};

}  // namespace depotwise
