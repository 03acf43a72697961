// A linear function of a plan's flags, which bounds a cost or a shortfall from below.
#pragma once

#include <span>
#include <vector>

#include "depotwise/core/model/plan.hpp"

namespace depotwise {

/// A plan's flags as real numbers. A relaxation may open by fractions, and may break the rules.
using Opening = std::vector<double>;

inline Opening opening_of(const Plan& plan) {
  return {plan.begin(), plan.end()};
}

/// Where the point is not 0, ascending.
std::vector<std::size_t> support_of(std::span<const double> point);

/// constant + Σ slopes_n flag_n.
struct Cut {
  double constant = 0;
  std::vector<double> slopes;

  [[nodiscard]] double at(std::span<const double> opening) const;
  /// The same, and quicker, given the point's support.
  [[nodiscard]] double at(std::span<const double> point, std::span<const std::size_t> support) const;
  [[nodiscard]] double at(const Plan& plan) const;
  /// The least value over all plans.
  [[nodiscard]] double lowest() const;
  /// The size of the largest slope.
  [[nodiscard]] double steepest() const;
  /// How far rounding may have moved its value at the opening.
  [[nodiscard]] double rounding_at(std::span<const double> opening) const;
  void add(const Cut& other, double weight);
};

}  // namespace depotwise
