// A small mixed-integer program over the plan alone, solved by CBC: minimise the highest of some cuts.
//
// CBC's own front end parses through globals and its preprocessing can return a wrong optimum, so this uses
// the bare branch and bound. Callers still price every plan that it returns.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/recourse/cuts.hpp"
#include "depotwise/core/runtime/deadline.hpp"

namespace depotwise {

/// The limits on plans as cuts that must be at most 0.
std::vector<Cut> limit_cuts(const Network& network);

/// A cut that must be at most 0, and that only this plan breaks.
Cut no_good_cut(const Plan& plan);

struct MasterProblem {
  std::vector<Cut> constraints;  ///< Each must be at most 0.
  std::vector<Cut> objective;    ///< The highest of these is minimised. At least one.
};

struct MasterOutcome {
  bool complete = false;     ///< False if the node limit came first.
  std::optional<Plan> plan;  ///< If complete and absent, no plan meets the constraints.
  double bound = -unlimited;
  std::size_t nodes = 0;
};

/// Forced centers are held at their status. Throws Interrupted.
MasterOutcome solve_with_cbc(const MasterProblem& problem, const Network& network, std::size_t most_nodes,
                             const Deadline& deadline);

}  // namespace depotwise
