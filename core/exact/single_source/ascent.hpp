// Raises a Lagrangian bound by the volume algorithm of Barahona and Anbil. It steps along a running mean of
// the subgradients, and the same mean of the relaxation's answers tends to a solution of the linear program
// that the bound belongs to.
#pragma once

#include <vector>

#include "depotwise/core/exact/single_source/relaxation.hpp"
#include "depotwise/core/search/tuning.hpp"

namespace depotwise::location {

struct Ascent {
  double bound = -unlimited;
  std::vector<double> multipliers;  ///< Those that gave the bound.
  /// The mean of the answers: how far each depot is open, and each pairing is taken.
  std::vector<double> openness;
  std::vector<double> shares;
};

/// Ends when the bound reaches `cutoff` or stalls. Throws Interrupted.
Ascent ascend(Relaxation& relaxation, std::vector<double> multipliers, double cutoff, tuning::Climb climb,
              const Deadline& deadline);

}  // namespace depotwise::location
