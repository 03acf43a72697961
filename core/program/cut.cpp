#include "depotwise/core/program/cut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace depotwise {

std::vector<std::size_t> support_of(std::span<const double> point) {
  std::vector<std::size_t> support;
  for (std::size_t flag = 0; flag < point.size(); ++flag) {
    if (point[flag] != 0) support.push_back(flag);
  }
  return support;
}

double Cut::at(std::span<const double> opening) const {
  return std::transform_reduce(slopes.begin(), slopes.end(), opening.begin(), constant);
}

double Cut::at(std::span<const double> point, std::span<const std::size_t> support) const {
  double value = 0;
  for (const std::size_t flag : support) value += flag < slopes.size() ? slopes[flag] * point[flag] : 0;
  return constant + value;
}

double Cut::at(const Plan& plan) const {
  double value = 0;
  for (std::size_t flag = 0; flag < slopes.size(); ++flag) value += plan[flag] ? slopes[flag] : 0;
  return constant + value;
}

double Cut::lowest() const {
  return std::accumulate(slopes.begin(), slopes.end(), constant,
                         [](double sum, double slope) { return sum + std::min(slope, 0.0); });
}

double Cut::steepest() const {
  double largest = 0;
  for (const double slope : slopes) largest = std::max(largest, std::abs(slope));
  return largest;
}

double Cut::rounding_at(std::span<const double> opening) const {
  double size = std::abs(constant);
  for (std::size_t flag = 0; flag < slopes.size(); ++flag) size += std::abs(slopes[flag]) * opening[flag];
  return 4e-15 * size;
}

void Cut::add(const Cut& other, double weight) {
  constant += weight * other.constant;
  slopes.resize(std::max(slopes.size(), other.slopes.size()));
  for (std::size_t flag = 0; flag < other.slopes.size(); ++flag) slopes[flag] += weight * other.slopes[flag];
}

}  // namespace depotwise
