#include "depotwise/core/robust/cost_profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace depotwise {
namespace {

/// max(x, 0), in a form that compiles without a branch.
double positive_part(double x) {
  return (x + std::abs(x)) / 2;
}

}  // namespace

CostProfile::CostProfile(std::span<const double> costs)
    : costs_(costs.begin(), costs.end()),
      origin_(std::reduce(costs.begin(), costs.end()) / static_cast<double>(costs.size())) {
  for (double& cost : costs_) cost -= origin_;
  least_ = *std::min_element(costs_.begin(), costs_.end());
  most_ = *std::max_element(costs_.begin(), costs_.end());
}

double CostProfile::excess(std::span<const double> p, double level) const {
  return std::transform_reduce(
      p.begin(), p.end(), costs_.begin(), 0.0, std::plus<>(),
      [level](double weight, double cost) { return weight * positive_part(cost - level); });
}

double CostProfile::squared_excess(std::span<const double> p, double level) const {
  return std::transform_reduce(
      p.begin(), p.end(), costs_.begin(), 0.0, std::plus<>(),
      [level](double weight, double cost) { return weight * positive_part(cost - level) * (cost - level); });
}

const std::vector<std::size_t>& CostProfile::order() const {
  if (order_.empty()) order_ = descending_order(costs_);
  return order_;
}

std::size_t CostProfile::upper_quantile(std::span<const double> p, double mass) const {
  double above = 0;
  for (const std::size_t s : order()) {
    above += p[s];
    if (above >= mass) return s;
  }
  return order().back();
}

}  // namespace depotwise
