// The functions of a scenario whose means the moment set holds: z_d, and z_d² or z_d z_e.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "depotwise/core/model/objective.hpp"
#include "depotwise/core/runtime/random.hpp"
#include "depotwise/core/scenarios/scenarios.hpp"

namespace depotwise {

std::size_t feature_count(std::size_t varying, Moments moments);

/// A feature is handed over as its value in every scenario. There can be millions, so none is stored.
class Features {
 public:
  Features(const Scenarios& scenarios, Moments moments);

  [[nodiscard]] std::size_t size() const { return feature_count(width_, moments_); }

  /// Visits features until `visit` returns false.
  void each(const std::function<bool(std::vector<double>)>& visit) const;
  /// Visits those that are not constant, with mean 0 and standard deviation 1 under q.
  void each_standardised(const std::function<void(std::vector<double>)>& visit) const;

  /// A random member of the span of the covariance features. While some of that span is missing from those
  /// drawn so far, the next draw almost surely adds to them.
  [[nodiscard]] std::vector<double> random_quadratic(Random& random) const;

 private:
  template <class Formula>
  [[nodiscard]] std::vector<double> feature(Formula formula) const;

  std::span<const double> q_;
  std::size_t width_;
  Moments moments_;
  std::vector<double> z_;
};

}  // namespace depotwise
