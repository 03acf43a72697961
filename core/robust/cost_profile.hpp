// One plan's cost in every scenario, with the statistics that risk measures are made of.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "depotwise/core/robust/ambiguity_set.hpp"

namespace depotwise {

/// Costs are held as differences from `origin()`, because their spread is often a millionth of their size.
/// Everything below but origin() is on that scale.
class CostProfile {
 public:
  explicit CostProfile(std::span<const double> costs);

  [[nodiscard]] double origin() const { return origin_; }
  [[nodiscard]] std::size_t size() const { return costs_.size(); }
  [[nodiscard]] double operator[](std::size_t s) const { return costs_[s]; }
  [[nodiscard]] std::span<const double> values() const { return costs_; }
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double most() const { return most_; }

  [[nodiscard]] double mean(std::span<const double> p) const { return expectation(p, costs_); }
  /// E_p[max(C − level, 0)] and E_p[max(C − level, 0)²].
  [[nodiscard]] double excess(std::span<const double> p, double level) const;
  [[nodiscard]] double squared_excess(std::span<const double> p, double level) const;

  /// The scenarios, costliest first. Sorted on first use, so a profile serves one thread.
  [[nodiscard]] const std::vector<std::size_t>& order() const;
  /// The costliest scenario at or above whose cost lies at least `mass` of p.
  [[nodiscard]] std::size_t upper_quantile(std::span<const double> p, double mass) const;

  /// `formula(C_s)` for every scenario.
  template <class Formula>
  [[nodiscard]] std::vector<double> map(Formula formula) const {
    std::vector<double> mapped(costs_.size());
    for (std::size_t s = 0; s < costs_.size(); ++s) mapped[s] = formula(costs_[s]);
    return mapped;
  }

 private:
  std::vector<double> costs_;
  double origin_;
  double least_;
  double most_;
  mutable std::vector<std::size_t> order_;
};

}  // namespace depotwise
