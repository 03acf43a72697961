// Local search in which Benders cuts rule most moves out.
//
// The cuts of the plans tried so far bound every neighbour from below. The one with the lowest bound is tried
// next, and its own cut raises the bounds of those like it. Most neighbours are never solved.
#pragma once

#include <vector>

#include "depotwise/core/exact/node_solver.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/search/swaps.hpp"

namespace depotwise {

class CutDescent {
 public:
  /// The arguments must outlive the object. Gains of less than the relative `gap` are passed over.
  CutDescent(const Workspace& workspace, NodeSolver& solver, double gap)
      : workspace_(workspace), space_(workspace.space), solver_(solver), gap_(gap) {}

  /// Descends from the incumbent, if that is new since the last run. Otherwise from a cross of it with a plan
  /// that sets each flag with the chance that `optimum` gives it. Challenges the incumbent with the end.
  /// Throws Interrupted.
  void run(std::span<const double> optimum, Random& random);

 private:
  struct Neighbour {
    Move move;
    double bound = -unlimited;
    std::size_t cuts_seen = 0;

    bool operator<(const Neighbour& other) const { return bound > other.bound; }
  };

  bool start(std::span<const double> optimum, Random& random);
  void raise(Neighbour& neighbour) const;
  bool step_in(Neighbourhood neighbourhood);
  [[nodiscard]] bool may_serve(const Plan& plan) const;
  bool try_plan(const Plan& plan);

  const Workspace& workspace_;
  const PlanSpace& space_;
  NodeSolver& solver_;
  double gap_;
  Plan last_incumbent_;
  std::vector<Cut> feasibility_cuts_;  ///< Of all runs.

  // Of this run.
  Plan plan_;
  double cutoff_ = unlimited;  ///< What a neighbour must be below.
  std::vector<Cut> cuts_;
  std::vector<double> heights_;  ///< Of those, at the plan.
};

}  // namespace depotwise
