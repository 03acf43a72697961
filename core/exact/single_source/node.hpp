// One node of the Lagrangian tree: its bound, the plan that it suggests, and how it divides.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "depotwise/core/exact/single_source/suggestion.hpp"

namespace depotwise::location {

struct Node {
  double bound = -unlimited;
  Domain domain;
  std::shared_ptr<const std::vector<double>> multipliers;  ///< Its parent's; null at first.
  /// The root is explored twice: briefly, for an early plan and bound, and then at length.
  bool at_length = false;

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Node) + domain.bytes() + (multipliers ? multipliers->size() * sizeof(double) : 0);
  }
};

struct Exploration {
  std::optional<Suggestion> suggestion;
  /// Between them they hold each of its plans that costs less than the cutoff, but for an exact suggestion.
  std::vector<Node> children;
  std::size_t steps = 0;
};

/// The relaxation must be that of the node's domain. Throws Interrupted.
Exploration explore(const Node& node, Relaxation& relaxation, double cutoff, const Deadline& deadline);

}  // namespace depotwise::location
