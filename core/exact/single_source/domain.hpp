// The plans of a location problem that one node of a tree still allows.
#pragma once

#include <optional>
#include <vector>

#include "depotwise/core/exact/single_source/location_problem.hpp"

namespace depotwise::location {

class Domain {
 public:
  /// Every plan. The problem must outlive the object and its copies.
  explicit Domain(const LocationProblem& problem);

  /// Whether the depot is open, if that is settled.
  [[nodiscard]] std::optional<bool> state(std::size_t depot) const { return states_[depot]; }

  /// Calls `visit(number, pairing)` for each pairing that is left, depot by depot.
  template <class Visit>
  void each_pairing(Visit visit) const {
    for (std::size_t d = 0; d < states_.size(); ++d) {
      if (states_[d] == false) continue;
      const IndexRange range = problem_->depots[d].pairings;
      for (Index p = range.first; p < range.end; ++p) {
        if (allowed_[p]) visit(p, problem_->pairings[p]);
      }
    }
  }
  /// By customer, the number of its pairings that are left.
  [[nodiscard]] std::vector<Index> choices() const;

  void settle(std::size_t depot, bool open) { states_[depot] = open; }
  void forbid(Index pairing) { allowed_[pairing] = false; }
  /// Forbids the other pairings of its customer.
  void require(Index pairing);

  /// Draws the conclusions of the rules, the capacities and the customers that have one pairing left. Returns
  /// false if no plan is left.
  bool propagate();

  [[nodiscard]] std::size_t bytes() const { return 2 * states_.size() + allowed_.size() / 8; }

 private:
  enum class Step { stable, changed, empty };
  Step apply(const Rule& rule);
  Step apply_capacities();

  const LocationProblem* problem_;
  PartialPlan states_;
  std::vector<bool> allowed_;
};

}  // namespace depotwise::location
