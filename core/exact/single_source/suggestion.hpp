// What a node's relaxation says of good plans.
#pragma once

#include <vector>

#include "depotwise/core/exact/single_source/ascent.hpp"

namespace depotwise::location {

struct Suggestion {
  Plan open;              ///< By depot. It keeps the rules.
  Assignment assignment;  ///< Each customer is where the ascent had it most. Depots may be overloaded.
  /// The other pairings at open depots that are most worth a try.
  std::vector<Index> kernel;
  bool exact = false;  ///< Whether it is the node's best plan as it stands.
};

/// Of the relaxation's last solve. Nothing if its depots break a rule, or leave a customer without any.
std::optional<Suggestion> suggestion_of(const Relaxation& relaxation, const Ascent& ascent);

}  // namespace depotwise::location
