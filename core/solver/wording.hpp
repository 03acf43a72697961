// Pieces of the sentences in warnings and explanations.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "depotwise/core/model/plan.hpp"
#include "depotwise/core/scenarios/scenarios.hpp"

namespace depotwise {

/// "A", "A and B", "A, B and C"; past `most` items, "A, B and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 12);

/// "1 center", "1,200 centers".
std::string counted(std::size_t count, const std::string& noun);

/// The open centers, all of them, or "no center".
std::string describe_plan(const Network& network, const Plan& plan);

/// "scenario 7" by its place in the request, with its id if it has one.
std::string describe_scenario(const Scenarios& scenarios, std::size_t scenario);

/// "Leipzig (LEJ)", or the id alone if the node has no name.
template <class Node>
std::string describe_node(const Node& node) {
  return node.name.empty() || node.name == node.id ? node.id : node.name + " (" + node.id + ")";
}

}  // namespace depotwise
