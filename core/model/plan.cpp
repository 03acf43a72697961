#include "depotwise/core/model/plan.hpp"

#include <algorithm>

namespace depotwise {

std::size_t open_count(const Plan& plan) {
  return static_cast<std::size_t>(std::count(plan.begin(), plan.end(), true));
}

Plan flipped(Plan plan, std::size_t center) {
  plan[center].flip();
  return plan;
}

double fixed_cost(const Network& network, const Plan& plan) {
  double total = 0;
  for (std::size_t j = 0; j < plan.size(); ++j) total += plan[j] ? network.centers[j].fixed_cost : 0;
  return total;
}

std::vector<std::string> open_ids(const Network& network, const Plan& plan) {
  std::vector<std::string> ids;
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (plan[j]) ids.push_back(network.centers[j].id);
  }
  return ids;
}

bool affordable(const Network& network, double total_fixed_cost) {
  return total_fixed_cost <= network.budget * (1 + 1e-12);
}

bool within_limits(const Network& network, const Plan& plan) {
  for (std::size_t j = 0; j < plan.size(); ++j) {
    if (network.centers[j].status == (plan[j] ? CenterStatus::closed : CenterStatus::open)) return false;
  }
  const std::size_t count = open_count(plan);
  return count >= network.min_open && count <= network.max_open.value_or(count) &&
         affordable(network, fixed_cost(network, plan));
}

Plan widest_plan(const Network& network) {
  Plan plan;
  for (const Center& center : network.centers) plan.push_back(center.status != CenterStatus::closed);
  return plan;
}

std::vector<std::size_t> free_centers(const Network& network) {
  std::vector<std::size_t> centers;
  for (std::size_t j = 0; j < network.centers.size(); ++j) {
    if (network.centers[j].status == CenterStatus::candidate) centers.push_back(j);
  }
  return centers;
}

bool wins_tie(const Plan& a, const Plan& b) {
  return open_count(a) != open_count(b) ? open_count(a) < open_count(b) : a > b;
}

}  // namespace depotwise
