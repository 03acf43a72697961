#include "depotwise/core/scenarios/features.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace depotwise {

std::size_t feature_count(std::size_t varying, Moments moments) {
  if (moments == Moments::mean) return varying;
  return moments == Moments::variance ? 2 * varying : varying * (varying + 3) / 2;
}

Features::Features(const Scenarios& scenarios, Moments moments)
    : q_(scenarios.probabilities()),
      width_(scenarios.varying().size()),
      moments_(moments),
      z_(scenarios.standardised()) {}

template <class Formula>
std::vector<double> Features::feature(Formula formula) const {
  std::vector<double> values(q_.size());
  for (std::size_t s = 0; s < values.size(); ++s) values[s] = formula(z_.data() + s * width_);
  return values;
}

void Features::each(const std::function<bool(std::vector<double>)>& visit) const {
  for (std::size_t d = 0; d < width_; ++d) {
    if (!visit(feature([&](const double* z) { return z[d]; }))) return;
  }
  for (std::size_t d = 0; d < width_ && moments_ != Moments::mean; ++d) {
    for (std::size_t e = moments_ == Moments::variance ? d : 0; e <= d; ++e) {
      if (!visit(feature([&](const double* z) { return z[d] * z[e]; }))) return;
    }
  }
}

void Features::each_standardised(const std::function<void(std::vector<double>)>& visit) const {
  each([&](std::vector<double> values) {
    const double mean = std::transform_reduce(q_.begin(), q_.end(), values.begin(), 0.0);
    double variance = 0;
    for (std::size_t s = 0; s < values.size(); ++s)
      variance += q_[s] * (values[s] - mean) * (values[s] - mean);
    if (variance > 1e-18 * std::max(1.0, mean * mean)) {
      for (double& value : values) value = (value - mean) / std::sqrt(variance);
      visit(std::move(values));
    }
    return true;
  });
}

std::vector<double> Features::random_quadratic(Random& random) const {
  std::vector<double> weights(2 * width_);
  for (double& weight : weights) weight = random.fraction() - 0.5;
  return feature([&](const double* z) {
    return std::transform_reduce(z, z + width_, weights.data(), 0.0) *
           std::transform_reduce(z, z + width_, weights.data() + width_, 1.0);
  });
}

}  // namespace depotwise
