// What can be said about plans without solving anything: which are worth pricing, how to mend those that are
// not, and which centers stand in for each other. Read-only, so threads share it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/recourse/cuts.hpp"
#include "depotwise/core/runtime/random.hpp"

namespace depotwise {

class PlanSpace {
 public:
  explicit PlanSpace(const FlowGraph& graph);

  [[nodiscard]] const Network& network() const { return network_; }
  /// The centers that a search may open or close.
  [[nodiscard]] const std::vector<std::size_t>& free() const { return free_; }
  /// Cuts that every feasible plan meets: its centers can carry the demand that must be served.
  [[nodiscard]] const std::vector<Cut>& capacity_cuts() const { return capacity_cuts_; }
  /// The other free centers, those with the most similar lane costs first.
  [[nodiscard]] const std::vector<std::size_t>& rivals(std::size_t center) const { return rivals_[center]; }

  /// The plan that opens the forced centers alone.
  [[nodiscard]] Plan narrowest_plan() const;
  /// Whether the plan is within the limits and meets the capacity cuts.
  [[nodiscard]] bool admits(const Plan& plan) const;

  /// Opens and closes centers at random, favouring capacity that is cheap, until the plan is admitted and
  /// meets the extra feasibility cuts. Returns false if it gave up.
  bool repair(Plan& plan, std::span<const Cut> extra_cuts, Random& random) const;

 private:
  void find_capacity_cuts(const FlowGraph& graph);
  void find_rivals(const FlowGraph& graph);
  [[nodiscard]] const Cut* broken_cut(const Plan& plan, std::span<const Cut> extra_cuts) const;

  const Network& network_;
  std::vector<std::size_t> free_;
  std::vector<Cut> capacity_cuts_;
  std::vector<std::vector<std::size_t>> rivals_;
};

}  // namespace depotwise
