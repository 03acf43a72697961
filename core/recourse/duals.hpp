// What one more unit would cost, at each constraint of the second stage.
#pragma once

#include <vector>

#include "depotwise/core/program/program.hpp"

namespace depotwise {

struct Duals {
  /// None yet.
  Duals() = default;
  /// With `at_nodes` at every node but the root, and 0 elsewhere.
  Duals(const Program& program, double at_nodes)
      : nodes(program.node_count(), at_nodes),
        bundles(program.bundles.size()),
        service(program.service.size()) {
    nodes[Program::root] = 0;
  }

  std::vector<double> nodes;    ///< NaN at a node that is switched off.
  std::vector<double> bundles;  ///< For each unit of volume. Never negative, nor are the next.
  std::vector<double> service;  ///< For each unit of weight.
};

}  // namespace depotwise
