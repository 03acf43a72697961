#include "depotwise/core/solver/wording.hpp"

#include <algorithm>

namespace depotwise {

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  const std::size_t shown = std::min(items.size(), most);
  std::string text;
  for (std::size_t n = 0; n < shown; ++n)
    text += (n == 0 ? "" : n + 1 == items.size() ? " and " : ", ") + items[n];
  return shown == items.size()
             ? text
             : text + " and " + readable(static_cast<double>(items.size() - shown)) + " more";
}

std::string counted(std::size_t count, const std::string& noun) {
  return readable(static_cast<double>(count)) + " " + noun + (count == 1 ? "" : "s");
}

std::string describe_plan(const Network& network, const Plan& plan) {
  std::vector<std::string> open;
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (plan[j]) open.push_back(describe_node(network.centers[j]));
  }
  return open.empty() ? "no center" : listed(open, open.size());
}

std::string describe_scenario(const Scenarios& scenarios, std::size_t scenario) {
  const std::string& id = scenarios.id(scenario);
  return "scenario " + std::to_string(scenarios.position(scenario)) + (id.empty() ? "" : " (" + id + ")");
}

}  // namespace depotwise
